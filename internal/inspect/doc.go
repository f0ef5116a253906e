// Package inspect is the floor of whatever watches a network, and changes nothing in it: messages as field trees
// (dissect), pcap files (capture), ladders and reports (trace), and what messages and terms mean (explain).
package inspect
