module fffactor-example

go 1.19
