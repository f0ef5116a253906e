package fabric

// DialoguesPerPeer is the bound on one association.
const DialoguesPerPeer = dialoguesPerPeer

// InFlight reports whether a message is on one of the loopback's sockets.
func (ls *Links) InFlight() bool { return len(ls.loopback.underway) > 0 }
