package fault

import (
	"time"

	"coresim/internal/element/tcpserver"
	"coresim/internal/kernel/event"
	"coresim/internal/stack/framed"
)

// Watch has the faults that name a Request act between a server and its clients.
func (in *Injector) Watch(server *tcpserver.Server) {
	server.Intercept = func(m tcpserver.Message) bool {
		var reading *framed.Reading
		for _, x := range in.live {
			if x.Request == "" || !x.concerns(server, m) {
				continue
			}
			if reading == nil {
				reading = new(server.Protocol.Read(m.Bytes))
			}
			if reading.Operation == x.Request && (x.Part == AnyPart || reading.Answer == (x.Part == Answers)) && in.isDue(x) {
				in.applyAt(server, x, m, reading.Title)
				return true
			}
		}
		return false
	}
}

func (x *fault) concerns(server *tcpserver.Server, m tcpserver.Message) bool {
	return (x.From == nil || x.From == server.Node && !m.ToServer) && (x.To == nil || x.To == server.Node && m.ToServer) &&
		(x.Node == nil || x.Node == server.Node)
}

func (in *Injector) applyAt(server *tcpserver.Server, x *fault, m tcpserver.Message, title string) {
	x.hits, in.hits = x.hits+1, in.hits+1
	later := func(delay time.Duration, m tcpserver.Message) {
		in.held++
		in.scope.After(delay, func() {
			in.held--
			m.Pass()
		})
	}
	note := func(verb, rest string) {
		if from, to := m.Ends(); !x.Hidden {
			server.Notef(event.Fault, "fault %d %s %s from %s to %s%s", x.id, verb, title, from, to, rest)
		}
	}
	switch x.Kind {
	case Delay:
		delay := in.delayOf(x)
		note("delays", " by "+delay.Round(time.Millisecond).String())
		later(delay, m)
	case Duplicate:
		note("duplicates", "")
		m.Pass()
		later(x.Delay, m)
	case Error:
		m.Lose(x.tell("fault %d answers it with %s", x.id, x.Refusal))
		if answer := server.Protocol.Refuse(m.Bytes, x.Refusal); answer != nil {
			later(0, tcpserver.Message{Conn: m.Conn, ToServer: !m.ToServer, Bytes: answer})
		}
	default:
		m.Lose(x.tell("dropped by fault %d", x.id))
	}
	if x.hits == x.Count {
		in.expire(x)
	}
}
