module netrel.example

go 1.19
