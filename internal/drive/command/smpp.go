package command

import (
	"cmp"
	"encoding/hex"
	"errors"
	"fmt"
	"strings"
	"time"

	"coresim/internal/element/tcpserver"
	"coresim/internal/kernel/sim"
	"coresim/internal/kernel/tree"
	"coresim/internal/stack/smpp"
	"coresim/stack/dialogue"
	"coresim/stack/sms"
	"coresim/topology"
)

var smppVerb = &Verb{
	Name: "smpp", Area: Services, Summary: "play an application that is connected to a service centre by SMPP",
	Args: []Param{
		{Name: "ACCOUNT", Help: "one of a service centre's SMPP accounts"},
		{Name: "ACTION", Type: Choice, Words: []string{"bind", "submit", "query", "cancel", "unbind"}},
		{Name: "WHAT", Optional: true, Help: "for submit, a subscriber or a number; for query and cancel, a message_id"},
		{Name: "TEXT", Optional: true, Help: "for submit; in quotes if it has spaces"},
	},
	Options: []Param{
		{Name: "as", Type: Choice, Words: []string{"transceiver", "transmitter", "receiver"}, Help: "how to bind; as a transceiver if it is left out"},
		{Name: "password", Help: "to bind with, in place of the account's"},
		{Name: "sender", Help: "a number, or a name of up to 11 characters"},
		{Name: "receipt", Type: Choice, Words: []string{"true", "false", "failure"}, Help: "whether the application gets a delivery receipt"},
		{Name: "validity", Type: Duration, Help: "how long the centre keeps trying"},
		{Name: "schedule", Type: Duration, Help: "how long the centre waits before it tries"},
		{Name: "data", Type: Choice, Words: trueOrFalse, Help: "true: TEXT is 8-bit data, in hex"},
		{Name: "smsc", Type: Node, Help: "the service centre, if several have the account"},
	},
	Check: checkSMPP, Run: runSMPP,
}

// smppActions has the options of each action, and what must follow it.
var smppActions = map[string]struct{ options, arguments string }{
	"bind": {"as password", ""}, "submit": {"sender receipt validity schedule data", "TO TEXT"},
	"query": {"", "MESSAGE_ID"}, "cancel": {"", "MESSAGE_ID"}, "unbind": {},
}

func checkSMPP(c *Command, names *Names) error {
	name := c.Text("ACTION")
	action := smppActions[name]
	if count := len(strings.Fields(action.arguments)); c.Has("WHAT") != (count > 0) || c.Has("TEXT") != (count > 1) {
		return errors.New(strings.TrimSpace("write smpp ACCOUNT " + name + " " + action.arguments))
	}
	_, _, noAccount := c.account(names.Topology)
	_, unfit := c.smppRequest()
	if name == "submit" {
		unfit = cmp.Or(unfit, names.CheckName(Subscriber, c.Text("WHAT")))
	}
	return cmp.Or(noAccount, c.onlyOptions("smpp "+name, append(strings.Fields(action.options), "smsc")...), unfit)
}

// account returns the account that a command names, and its centre.
func (c *Command) account(top *topology.Network) (*topology.Node, *topology.Account, error) {
	var names []string
	for _, n := range top.Nodes {
		if n.Centre == nil || n.Centre.SMPP == nil || c.Has("smsc") && n != top.Node(c.Text("smsc")) {
			continue
		}
		if a := n.Centre.SMPP.Account(c.Text("ACCOUNT")); a != nil {
			return n, a, nil
		}
		names = append(names, n.ClientNames()[1:]...)
	}
	hint := cmp.Or(tree.Hint(c.Text("ACCOUNT"), names), "; the key smpp gives a service centre some")
	return nil, nil, fmt.Errorf("there is no SMPP account %.64q%s", c.Text("ACCOUNT"), hint)
}

// smppRequest returns the PDU of an action, without what only a network can tell.
func (c *Command) smppRequest() (*smpp.PDU, error) {
	const longestPeriod, longestAddress, longestID = 99 * 24 * time.Hour, 20, 64
	p := &smpp.PDU{Version: smpp.Version, MessageID: c.Text("WHAT"), Password: c.Text("password")}
	p.Command = cmp.Or(map[string]smpp.Command{
		"bind": smpp.BindTransceiver, "bindtransceiver": smpp.BindTransceiver, "bindtransmitter": smpp.BindTransmitter, "bindreceiver": smpp.BindReceiver,
		"query": smpp.QuerySM, "cancel": smpp.CancelSM, "unbind": smpp.Unbind,
	}[c.Text("ACTION")+c.Text("as")], smpp.SubmitSM)
	switch {
	case len(p.Password) > smpp.MaxPassword:
		return nil, fmt.Errorf("a password has up to %d characters", smpp.MaxPassword)
	case len(p.MessageID) > longestID || len(c.Text("sender")) > longestAddress:
		return nil, fmt.Errorf("an address has up to %d characters, and a message_id up to %d", longestAddress, longestID)
	case max(c.Duration("validity"), c.Duration("schedule")) > longestPeriod:
		return nil, errors.New("validity and schedule are at most 99 days")
	case p.Command != smpp.SubmitSM:
		return p, nil
	}
	p.Registered = map[string]smpp.Registered{"true": smpp.ReceiptAlways, "failure": smpp.ReceiptOnFailure}[c.Text("receipt")]
	if c.Has("sender") {
		p.Source = smppAddress(address(c.Text("sender")))
	}
	if c.Has("validity") {
		p.Validity = smpp.Relative(max(c.Duration("validity"), time.Second))
	}
	if c.Has("schedule") {
		p.Schedule = smpp.Relative(c.Duration("schedule"))
	}
	if c.Text("data") != "true" {
		return p, p.SetText(c.Text("TEXT"))
	}
	data, err := hex.DecodeString(strings.ReplaceAll(c.Text("TEXT"), " ", ""))
	if err != nil {
		return nil, errors.New("with data=true, TEXT must be pairs of hex digits")
	}
	p.SetUserData(sms.UserData{Coding: sms.CodingBinary, Payload: data})
	_, err = sms.SplitData(data, 0)
	return p, err
}

func smppAddress(a sms.Address) smpp.Address {
	return smpp.Address{TON: uint8(a.Type), NPI: uint8(a.Plan), Digits: a.Digits}
}

// esme is an application that commands play. It takes every message and receipt that it is sent.
type esme struct {
	client    *tcpserver.Client
	closed    bool
	sequence  uint32
	responses map[uint32][]byte // nil for each that is awaited
	changed   sim.Condition
}

// esmeKey is an account at a centre.
type esmeKey struct{ centre, account string }

func runSMPP(c *Call) error {
	centre, account, err := c.account(c.Net.Topology)
	if err != nil { // the network has been reloaded since the command was put off
		return c.asUsage(err)
	}
	p, _ := c.smppRequest() // checked
	simulated, err := c.Net.Node(centre.Name)
	if err == nil && p.Command == smpp.SubmitSM {
		var to sms.Address
		to, err = c.recipient(c.Text("WHAT"))
		p.Destination = smppAddress(to)
	}
	if err != nil {
		return c.asUsage(err)
	}
	key := esmeKey{centre.Name, account.Name}
	e := c.session.esmes[key]
	if p.SystemID = account.Name; !c.Has("password") {
		p.Password = account.Password
	}
	if e == nil || e.closed {
		if p.Command == smpp.Unbind {
			c.Detailf("%s is not bound", account.Name)
			return nil
		}
		if e, err = dialSMPP(simulated.(tcpserver.Owner).Server(), account.Name); err != nil {
			return err
		}
		c.session.esmes[key] = e
		bind := p
		if !p.Command.IsBind() {
			bind = &smpp.PDU{Command: smpp.BindTransceiver, SystemID: account.Name, Password: account.Password, Version: smpp.Version}
		}
		if err = e.request(c, bind); err != nil {
			e.closed = true
			e.client.Close()
		}
		if err != nil || bind == p {
			return err
		}
	}
	return e.request(c, p)
}

func dialSMPP(server *tcpserver.Server, name string) (e *esme, err error) {
	e = &esme{responses: map[uint32][]byte{}}
	e.client, err = server.Dial(name, e.receive, func() {
		e.closed = true
		e.changed.Broadcast()
	})
	return e, err
}

func (e *esme) receive(message []byte) {
	p, _ := smpp.Decode(message)
	if !p.Command.IsResponse() {
		e.client.Send(p.Answer(smpp.OK).Encode())
	} else if _, awaited := e.responses[p.Sequence]; awaited {
		e.responses[p.Sequence] = message
		e.changed.Broadcast()
	}
}

// request sends a PDU and waits for its response, which becomes the command's value if it has anything to tell.
func (e *esme) request(c *Call, p *smpp.PDU) error {
	const responseTime = 30 * time.Second
	e.sequence++
	p.Sequence, e.responses[e.sequence] = e.sequence, nil
	defer delete(e.responses, p.Sequence)
	e.client.Send(p.Encode())
	c.Scope.Until(&e.changed, responseTime, func() bool { return e.closed || e.responses[p.Sequence] != nil })
	switch response, _ := smpp.Decode(e.responses[p.Sequence]); {
	case e.responses[p.Sequence] == nil && e.closed:
		return fmt.Errorf("%w: the centre has closed the connection", dialogue.ErrAborted)
	case e.responses[p.Sequence] == nil:
		return fmt.Errorf("%w: there is no %v within %v", dialogue.ErrTimeout, p.Command.Response(), responseTime)
	case response.Status != smpp.OK:
		c.Detailf("%v", response.Status)
		return dialogue.ErrRefused
	case p.Command == smpp.SubmitSM || p.Command == smpp.QuerySM:
		const headerFields = 4
		c.Value = tree.NewMap("", smpp.Protocol.Read(e.responses[p.Sequence]).Fields.Children[headerFields:]...)
	}
	return nil
}
