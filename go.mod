module github.com/tripd/tripd

go 1.26.0
