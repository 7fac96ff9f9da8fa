Creator "yFiles" graph [ directed 1 node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 oneway 1 from 2 graphics [ sourceArrow "s" arrow "last" ] ] ]
