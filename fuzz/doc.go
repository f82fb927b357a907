// Package fuzz searches for violations with generated instances, choices and
// coalitions. It exports nothing: its tests are the tool, which keeps rapid and
// gofuzz out of the check command.
//
//	go test -fuzz=Fuzz ./fuzz
//	go test ./fuzz -run TestProperties -rapid.checks=100000
//
// FAIRGOSSIP_VERIFY selects the checks under test. See docs/sampling.md.
package fuzz
