graph [ node [ id 1 long%x 0.5 up% 99 ] ]
