package hlr

import (
	"errors"

	"coresim/internal/element"
	"coresim/internal/ran"
	"coresim/internal/service/supplementary"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/stack/sccp"
	"coresim/topology"
)

type menu = supplementary.Menu

var (
	ownNumber  = &menu{Text: "Your number is +{msisdn}"}
	sampleMenu = &menu{Text: "Sample account\n1 Balance\n2 Bundles\n3 My number", Options: map[string]*menu{
		"1": {Text: "Your balance is 10.00"},
		"2": {Text: "Bundles\n1 Day, 1.00\n2 Week, 5.00", Options: map[string]*menu{"1": purchase("day"), "2": purchase("week")}},
		"3": ownNumber,
	}}
	// builtIn are the applications of every HLR, unless its settings take their codes.
	builtIn = []supplementary.Application{{Code: "*#100#", Menu: ownNumber}, {Code: "*100#", Menu: ownNumber}, {Code: "*101#", Menu: sampleMenu}}
)

func purchase(bundle string) *menu {
	return &menu{Text: "Buy a " + bundle + " bundle?\n1 Yes\n2 No", Options: map[string]*menu{
		"1": {Text: "Thank you. This is a sample, so nothing is charged"}, "2": {Text: "Nothing was bought"},
	}}
}

// maxWrongReplies is how often a menu is shown again for a reply that is none of its options.
const maxWrongReplies = 2

// processUSSD hands a phone's string to the application for its service code (TS 23.090, 6.2.4).
func (h *hlr) processUSSD(d *dialogue.Dialogue, arg *gsmmap.USSDArg) (*gsmmap.USSDRes, error) {
	r, err := h.requester(d, arg.MSISDN)
	if err != nil {
		return nil, err
	}
	text, err := supplementary.Text(arg.USSDDataCodingScheme, arg.USSDString)
	if err != nil {
		return nil, err
	}
	switch app, fields := supplementary.Find(text, h.options().USSD, builtIn); {
	case app.Menu != nil:
		return h.runMenu(d, r, app.Menu, fields)
	case app.Relay == "":
		h.Notef("no USSD application takes %.40q", text)
		return nil, gsmmap.ErrUnexpectedDataValue
	case d.Peer().SSN == sccp.SSNHLR:
		h.Notef("%.40q comes from an HLR, and is not relayed again", text) // it could go round for ever
		return nil, gsmmap.ErrSystemFailure
	default:
		return h.relayToApplication(d, r, app.Relay, *arg)
	}
}

// runMenu leads a subscriber from a screen to a last one. replies are those that came with the code.
func (h *hlr) runMenu(d *dialogue.Dialogue, r *record, screen *menu, replies []string) (*gsmmap.USSDRes, error) {
	facts := supplementary.Facts{
		MSISDN: string(h.subscriptions.Entry(r.who).MSISDN), IMSI: string(r.imsi()), VLR: string(r.at[ran.Circuit].server().number),
	}
	for wrong := 0; screen.Asks(); {
		switch {
		case len(replies) > 0:
			facts.Reply, replies = replies[0], replies[1:]
		case d.Context().Version == 1: // which has no questions, so the subscriber must dial again with the choice
			return supplementary.USSDResult(screen.Fill(facts))
		default:
			var err error
			if facts.Reply, err = ask(d, screen.Fill(facts)); err != nil {
				return nil, err
			}
		}
		if next := screen.Next(facts.Reply); next != nil {
			screen, wrong = next, 0
		} else if wrong, replies = wrong+1, nil; wrong > maxWrongReplies {
			return supplementary.USSDResult("That is not on the menu")
		}
	}
	return supplementary.USSDResult(screen.Fill(facts))
}

func ask(d *dialogue.Dialogue, question string) (reply string, err error) {
	arg, err := supplementary.USSD(question)
	if err != nil {
		return "", err
	}
	res, err := dialogue.Invoke(d, gsmmap.UnstructuredSSRequest, arg)
	if err != nil {
		return "", err
	}
	return supplementary.Text(res.USSDDataCodingScheme, res.USSDString)
}

// relayTo returns a handler that has the peer of another dialogue perform each operation.
func relayTo(other *dialogue.Dialogue) dialogue.Handler {
	return func(_ *dialogue.Dialogue, op *gsmmap.Operation, arg gsmmap.Value) (gsmmap.Value, error) {
		result, err := other.Invoke(op, arg)
		if other.Err() != nil {
			return nil, dialogue.ErrSilence // an abort follows
		}
		return result, err
	}
}

// endWith has d end as another dialogue does.
func endWith(d, other *dialogue.Dialogue) { other.OnEnd(func(err error) { endAfter(d, err) }) }

func endAfter(d *dialogue.Dialogue, err error) {
	if err != nil {
		d.Abort(dialogue.AbortTandemDialogueRelease)
	}
	d.Close()
}

// relayToApplication passes a phone's string to a gsmSCF, and its questions to the phone (TS 23.078, 7.2).
func (h *hlr) relayToApplication(d *dialogue.Dialogue, r *record, scf string, arg gsmmap.USSDArg) (*gsmmap.USSDRes, error) {
	to := h.PeerAt(topology.E164(scf), sccp.SSNgsmSCF)
	if named := h.Plan.Node(scf); named != nil {
		to = element.AddressOf(named)
	}
	app := h.OpenAbout(r.who.IMSI(), to, gsmmap.NetworkUnstructuredSSContext)
	defer app.Close()
	for _, op := range element.NetworkUSSD {
		app.Handle(op, relayTo(d))
	}
	endWith(app, d)
	arg.MSISDN = gsmmap.International(h.subscriptions.Entry(r.who).MSISDN)
	res, err := dialogue.Invoke(app, gsmmap.ProcessUnstructuredSSRequest, &arg)
	if err != nil && !d.Ended() && unanswered(err) {
		h.Notef("the USSD application at %s did not answer: %v", scf, err)
	}
	return res, err
}

// openToPhone opens a dialogue for USSD to a subscriber's VLR.
func (h *hlr) openToPhone(r *record) (*dialogue.Dialogue, error) {
	at := &r.at[ran.Circuit]
	if at.absence() != nil {
		return nil, gsmmap.ErrAbsentSubscriber
	}
	return h.OpenAbout(r.who.IMSI(), h.addressOf(at.server()), gsmmap.NetworkUnstructuredSSContext), nil
}

// relayToPhone takes the first operation of a dialogue that an application has opened, and ties that
// dialogue to one with the subscriber's VLR (TS 29.002, 22.10).
func (h *hlr) relayToPhone(d *dialogue.Dialogue, op *gsmmap.Operation, arg gsmmap.Value) (gsmmap.Value, error) {
	r, err := h.referenced(d, arg.(*gsmmap.USSDArg).MSISDN) //nolint:forcetypeassert // that of both operations
	if err != nil {
		return nil, err
	}
	vlr, err := h.openToPhone(r)
	if err != nil {
		return nil, err
	}
	busy, closing := 0, false
	relay := func(d *dialogue.Dialogue, op *gsmmap.Operation, arg gsmmap.Value) (gsmmap.Value, error) {
		busy++
		result, err := vlr.Invoke(op, arg)
		busy--
		if _, aborted := errors.AsType[*dialogue.AbortError](err); aborted {
			d.Abort(dialogue.AbortTandemDialogueRelease)
		} else if vlr.Ended() || errors.Is(err, dialogue.ErrTimeout) {
			closing = true
			d.EndWithAnswer()
		}
		return result, err
	}
	for _, op := range element.NetworkUSSD {
		d.Handle(op, relay)
	}
	d.KeepOpen()
	endWith(vlr, d)
	vlr.OnEnd(func(err error) {
		if busy == 0 && !closing { // otherwise there is an answer to give first
			endAfter(d, err)
		}
	})
	return relay(d, op, arg)
}

// SendUSSD is the part of an application in the HLR that writes to a phone of its own accord.
func (h *hlr) SendUSSD(who topology.Subscriber, op *gsmmap.Operation, arg *gsmmap.USSDArg) (reply string, err error) {
	r, err := h.found(who, true)
	if err != nil {
		return "", err
	}
	d, err := h.openToPhone(r)
	if err != nil {
		return "", err
	}
	defer d.Close()
	result, err := d.Invoke(op, arg)
	if res, ok := result.(*gsmmap.USSDRes); ok && err == nil {
		reply, err = supplementary.Text(res.USSDDataCodingScheme, res.USSDString)
	}
	if err == nil && op == gsmmap.UnstructuredSSRequest.Operation {
		h.Notef("the reply of %s is %q", who.Name(), reply)
	}
	return reply, err
}
