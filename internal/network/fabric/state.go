package fabric

import (
	"coresim/internal/kernel/tree"
	"coresim/internal/network/sigtran"
	"coresim/stack/m3ua"
)

// State describes each open link of the file, under its name.
func (ls *Links) State() *tree.Node {
	all := tree.NewByName("")
	for _, l := range ls.links {
		all.Add(l.state())
	}
	return all
}

var standingNames = [...]string{unusable: "unavailable", doubtful: "pending", restricted: "restricted", sound: "available"}

func (l *link) state() *tree.Node {
	s := l.Status()
	peers, servers, drops := tree.NewList("peers"), tree.NewList("servers"), tree.NewMap("drops")
	for _, p := range s.Peers {
		peer, paths := tree.NewMap("", tree.NewString("address", p.Name), tree.NewString("state", p.State.String()), tree.NewInt("queued", p.Queued)), tree.NewList("paths")
		for _, path := range p.Paths {
			paths.Add(tree.NewMap("", tree.NewStringer("address", path.Address), tree.NewString("state", path.State)))
		}
		if p.Paths != nil {
			peer.Add(paths)
		}
		peers.Add(peer)
	}
	for _, as := range s.Servers {
		server := tree.NewMap("", tree.NewString("state", as.State.String()), tree.NewStrings("active", as.Active))
		if as.Context.Set {
			server.Add(tree.NewInt("routing_context", as.Context.Value))
		}
		if as.Destination.Set {
			server.Add(tree.NewString("pc", as.Destination.Value.String()))
		}
		servers.Add(server)
	}
	for reason, count := range s.Drops {
		drops.Add(tree.NewInt(m3ua.Drop(reason).String(), count))
	}
	nodes := tree.NewByName("nodes")
	for _, p := range l.points() {
		if !p.guessed {
			nodes.Add(tree.NewString(p.Node.Name, standingNames[l.standing(p)]))
		}
	}
	state := "down"
	if s.Up {
		state = "up"
	}
	return tree.NewMap(s.Name, tree.NewString("state", state), tree.NewStringer("address", s.Address), tree.NewString("role", s.Role),
		tree.NewStringOrNull("problem", s.Problem), tree.NewInt("received", s.DataIn), tree.NewInt("sent", s.DataOut), nodes, peers, servers, drops)
}

// Status describes the links of the file that are open here.
func (ls *Links) Status() []sigtran.Status {
	var list []sigtran.Status
	for _, l := range ls.links {
		list = append(list, l.Status())
	}
	return list
}
