// Package service is the floor of the rules of services that phones, nodes and the network file all need, and that
// send nothing: call forwarding, barring and USSD (supplementary), and short messages (shortmessage).
package service
