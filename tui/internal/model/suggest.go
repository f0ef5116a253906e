package model

import (
	"slices"

	"coresim/internal/drive/command"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// FirstCommand returns one that should work on a fresh network, or "" if it has no phone to attach.
func (s *Session) FirstCommand() string {
	for _, who := range s.Registers.Subscribers() {
		if cell := s.CellFor(who); cell != nil && who.Range.Profile.Provisioned {
			return command.Join([]string{"attach", who.Name(), cell.Name})
		}
	}
	return ""
}

// CellFor returns where a phone is, or else a cell where it could be switched on, at home if there is one.
func (s *Session) CellFor(who topology.Subscriber) (found *topology.Cell) {
	if cell := s.Net.Air.Peek(who).Cell(); cell != nil {
		return cell
	}
	for _, cell := range s.Network.Cells {
		if cell.MSC == nil {
			continue
		}
		if _, err := s.Net.Node(cell.MSC.Name); err == nil && cell.PLMN == who.Range.PLMN {
			return cell
		} else if err == nil && found == nil {
			found = cell
		}
	}
	return found
}

// LocateCommand returns the words of a command that asks where a phone is. It prefers an emergency
// client, which no privacy setting turns away.
func (s *Session) LocateCommand(who topology.Subscriber) []string {
	clients := s.clients()
	if len(clients) == 0 {
		return []string{"locate-self", who.Name()}
	}
	best := max(slices.IndexFunc(clients, func(c *topology.Client) bool { return c.Type == gsmmap.LCSClientTypeEmergencyServices }), 0)
	return []string{"locate", who.Name(), "client=" + clients[best].Name}
}

func (s *Session) clients() (all []*topology.Client) {
	for _, n := range s.Network.Nodes {
		all = append(all, n.Clients...)
	}
	return all
}
