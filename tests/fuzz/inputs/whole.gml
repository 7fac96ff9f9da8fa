Creator "x" # remark
graph [ directed 1
  node [ id 1 label "A &amp; B" Longitude 1.5 graphics [ x 1 y 2 ] ]
  node [ id 2 p 0.9 ]
  edge [ id "e" source 1 target 2 q 1.E-05 cost INF ]
  edge [ id "f" source 2 target 1 length 3 ]
]
