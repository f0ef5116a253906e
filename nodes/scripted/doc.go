// Package scripted is a node that answers any operation from the rules of the network file. It follows no standard
// but the MAP provider's.
//
//	choosing a rule; the node  scripted.go, state.go
//	following one              exchange.go, later.go
package scripted
