package network

// DialoguesPerPeer is the bound on one association.
const DialoguesPerPeer = dialoguesPerPeer

// Crossing reports whether a message is on one of the transport's sockets.
func (n *Network) Crossing() bool { return len(n.fabric.transport.underway) > 0 }
