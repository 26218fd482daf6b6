//go:build go1.25

// Since Go 1.25, GOMAXPROCS follows a container's CPU quota, but "go 1.24" in go.mod
// turns that off. These lines turn it on. Go 1.24 would reject them as unknown.

//go:debug containermaxprocs=1
//go:debug updatemaxprocs=1

package main
