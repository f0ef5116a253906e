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

func (l *link) state() *tree.Node {
	s := l.Status()
	peers, servers, drops := tree.NewList("peers"), tree.NewList("servers"), tree.NewMap("drops")
	for _, p := range s.Peers {
		peers.Add(tree.NewMap("", tree.NewString("address", p.Name), tree.NewString("state", p.State.String()), tree.NewInt("queued", p.Queued)))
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
	state := "down"
	if s.Up {
		state = "up"
	}
	return tree.NewMap(s.Name, tree.NewString("state", state), tree.NewStringer("address", s.Address), tree.NewString("role", s.Role),
		tree.NewStringOrNull("problem", s.Problem), tree.NewInt("received", s.DataIn), tree.NewInt("sent", s.DataOut), peers, servers, drops)
}

// Status describes the links of the file that are open here.
func (ls *Links) Status() []sigtran.Status {
	var list []sigtran.Status
	for _, l := range ls.links {
		list = append(list, l.Status())
	}
	return list
}
