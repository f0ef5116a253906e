package smsc_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"coresim/internal/drive/command"
	"coresim/internal/element"
	"coresim/internal/inspect/trace"
	"coresim/internal/kernel/event"
	"coresim/internal/service/shortmessage"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/stack/sms"
	"coresim/topology"
)

var longText = strings.Repeat("long-", 70)

// wire collects the messages between two nodes, each as its type and its operations.
func (r *rig) wire(a, b string) *[]string {
	decoder, messages := trace.NewDecoder(), new([]string)
	r.Events.Subscribe(func(e *event.Event) {
		record := decoder.Decode(e)
		if e.Kind == event.Wire && (e.From == a && e.To == b || e.From == b && e.To == a) {
			words := []string{record.Type}
			for _, c := range record.Components {
				words = append(words, c.Operation)
			}
			*messages = append(*messages, strings.Join(words, " "))
		}
	})
	return messages
}

func TestALostAcknowledgementDoesNotDoubleAMessage(t *testing.T) {
	for _, trouble := range []string{"restart msc2", "restart smsc1", "coverage bob off"} {
		for _, text := range []string{"short", longText} {
			t.Run(fmt.Sprint(trouble, " ", len(text)), func(t *testing.T) {
				r := newRig(t, 1)
				r.Do("attach alice a1", "attach bob b1")
				transfers := 0
				r.Events.Subscribe(func(e *event.Event) {
					if e.Name == "rpData" && e.To == "bob" && e.Lost == "" {
						transfers++
					}
				})
				r.start("sms alice bob report=true " + text)
				if trouble == "coverage bob off" {
					r.until("msc2", "bob", "rpData")
				} else {
					r.until("bob", "msc2", "rpAck")
				}
				r.Do(trouble, "sms alice bob next", "coverage bob on", "wait 20m")
				r.expect("bob.inbox.count", "2", "bob.inbox.messages.0.text", text, "bob.inbox.incomplete", "0", "alice.reports.count", "1")
				if parts := len(text)/153 + 1; transfers != parts+2 {
					t.Errorf("the phone got %d transfers, so not exactly one was repeated", transfers)
				}
				r.ExpectNothingOpen()
			})
		}
	}
}

func TestASubmissionWhoseAnswerIsLostIsStoredOnce(t *testing.T) {
	for _, version := range []string{"3", "2", "1"} {
		r := newRig(t, 1)
		r.Do("set msc1 map_version="+version, "attach alice a1", "attach bob b1")
		messages := r.wire("msc1", "smsc1")
		outcome := r.start("sms alice bob once")
		r.until("msc1", "vlr1", "sendInfoForMOSMS")
		r.Do("restart msc1")
		r.Loop.Settle()
		begins := slices.DeleteFunc(*messages, func(m string) bool { return !strings.HasPrefix(m, "begin") })
		if *outcome != command.OK || len(begins) != 2 {
			t.Errorf("version %s: %s after %q", version, *outcome, begins)
		}
		r.expect("smsc1.accepted", "1", "bob.inbox.count", "1")
	}
}

func TestAMessageThatExpiresOnItsWayIsDecidedByTheAnswer(t *testing.T) {
	r := newRig(t, 1)
	r.Do("attach alice a1", "attach bob b1", "coverage bob off", "sms alice bob one validity=2s report=true")
	r.expect("alice.reports.last.status", "expired", "smsc1.stored", "0")
	// The phone comes back while it is paged, and is paged again.
	r.Do("coverage bob on", "coverage bob off")
	r.start("sms alice bob two validity=2s report=true")
	r.Loop.RunFor(3 * time.Second)
	r.Do("coverage bob on")
	r.Loop.Settle()
	r.expect("alice.reports.last.status", "delivered", "bob.inbox.last", "two", "smsc1.expired", "1")
}

func TestALongMessageWaitsForTheDialogue(t *testing.T) {
	r := newRig(t, 1)
	r.Do("attach alice a1", "attach bob b1")
	submitted, delivered := r.wire("msc1", "smsc1"), r.wire("smsc1", "msc2")
	r.Do("sms alice bob " + strings.Repeat("x", 160))
	for operation, got := range map[string][]string{"mo-ForwardSM": *submitted, "mt-ForwardSM": *delivered} {
		if want := []string{"begin", "continue", "continue " + operation, "end " + operation}; !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestTheWaitingDataFollowsTheAnswerInOneEnd(t *testing.T) {
	r := newRig(t, 1)
	messages := r.wire("smsc1", "hlr1")
	r.Do("sms smsc1 bob hi")
	if want := []string{"begin sendRoutingInfoForSM", "end sendRoutingInfoForSM informServiceCentre"}; !slices.Equal(*messages, want) {
		t.Errorf("got %q", *messages)
	}
}

func TestACentreThatFallsSilentLosesTheChannel(t *testing.T) {
	r := newRig(t, 1)
	r.Do("attach bob b1")
	centre, _ := r.Node("smsc2")
	base := centre.Common()
	tpdu, err := sms.Encode(&sms.Deliver{From: sms.Alphanumeric("x")})
	if err != nil {
		t.Fatal(err)
	}
	d := base.MAP.Open(base.Peer("99910000022", topology.MSC), gsmmap.ShortMsgMTRelayContext)
	dialogue.Start(d, gsmmap.MTForwardSM, &gsmmap.MTForwardSMArg{
		SMRPDA: gsmmap.SMRPDA{IMSI: "001010000000002"}, SMRPOA: gsmmap.SMRPOA{ServiceCentreAddressOA: base.Number}, SMRPUI: tpdu, MoreMessagesToSend: true,
	})
	r.Loop.Settle()
	r.Do("sms smsc1 bob second")
	r.expect("smsc1.bob.failure", "subscriberBusyForMT-SMS")
	r.Do("wait 61s")
	r.expect("bob.inbox.count", "2")
	r.ExpectNothingOpen()
}

func TestAPhoneKeepsItsLatestMessagesAndReports(t *testing.T) {
	r := newRig(t, 1)
	r.Do("attach alice a1", "attach bob b1")
	for i := range 300 { // references come round, too
		r.Do(fmt.Sprintf("sms alice bob %s%d report=true", longText, i))
	}
	r.expect("bob.inbox.count", "300", "bob.inbox.messages.count", "100", "bob.inbox.messages.first.text", longText+"200",
		"alice.reports.count", "100", "alice.reports.last.text", longText+"299")
}

func TestTheLongestMessageArrives(t *testing.T) {
	r := newRig(t, 1)
	text := strings.Repeat("x", 153*sms.MaxParts)
	r.Do("attach alice a1", "attach bob b1", "sms alice bob report=true "+text)
	r.expect("bob.inbox.messages.last.parts", "255", "bob.inbox.last", text, "alice.reports.count", "1", "alice.reports.last.status", "delivered")
}

func TestRecipientsBeyondTheBoundWaitTheirTurn(t *testing.T) {
	r := newRig(t, 1)
	r.Do("fail hlr1 silent=true")
	centre, _ := r.Node("smsc1")
	centre.Common().Scope.Go(func() {
		for i := range 4100 {
			if err := centre.(element.SMSC).Send(sms.Alphanumeric("x"), &shortmessage.Draft{To: sms.International(fmt.Sprintf("9991055%05d", i))}); err != nil {
				t.Error(err)
			}
		}
	})
	r.Loop.RunFor(time.Second)
	r.expect("smsc1.dialogues", "4096")
	r.Do("recover hlr1", "wait 2m")
	r.expect("smsc1.failed", "4100", "smsc1.stored", "0")
	r.ExpectNothingOpen()
}

func TestWrongCommandsAreExplained(t *testing.T) {
	r := newRig(t, 1)
	for line, want := range map[string]string{
		"sms hlr1 bob hi":                                 "must be a subscriber or an smsc",
		"sms alice bob hi sender=Bank":                    "under its own number",
		"sms smsc1 bob hi domain=ps":                      "for a message from a phone",
		"sms smsc1 bob hi sender=TwelveLetter":            "11 characters",
		"sms smsc1 bob hi sender=Привет":                  "GSM alphabet",
		"sms alice bob hi smsc=hlr1":                      "neither a service centre nor a number",
		"sms alice bob xyz data=true":                     "hex digits",
		"sms alice bob hi validity=0s":                    "a second or more",
		"sms alice bob hi validity=500d":                  "63 weeks",
		"sms alice 123456789012345678901 hi":              "20 digits",
		"sms alice bob " + strings.Repeat("x", 153*255+1): "too long",
	} {
		if err := r.Session.Names().Check(r.Parse(line)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got %v", line, err)
		}
	}
}
