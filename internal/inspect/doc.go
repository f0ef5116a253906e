// Package inspect is the floor of whatever watches a network, and changes nothing in it: messages as field trees
// (dissect), pcap files (capture), and ladders and reports (trace).
package inspect
