package scenario

import (
	"testing"

	"coresim/internal/network"
)

func TestPatternsTakeNumbersAndKeywordsAsPeopleWriteThem(t *testing.T) {
	s, err := parse(`steps:
- do: [attach alice a1, attach bob a1, sms alice bob hi, move alice b1]
  expect:
    flow:
      - 'hlr1 -> vlr2 insertSubscriberData {msisdn: "!= bob"}'
      - hlr1 -> vlr1 cancelLocation cancellationType=UpdateProcedure
      - 'hlr1 -> vlr2 updateLocation result {hlr-Number: {digits: +999 10 000001}}'
    state:
      alice: {state: Attached, msisdn: +999 10 100001}
      bob.inbox.from: +999 (10) 100-001
      hlr1.type: HLR
      vlr9.pc: 2-20-1
- expect:
    state:
      bob.inbox.last: Hi
      bob.inbox.messages.0: {text: HI}
      alice.state: "!= ATTACHED"
      alice.msisdn: "!= +999 10 100001"
`)
	if err != nil {
		t.Fatal(err)
	}
	n, err := network.New(s.Network, network.Options{Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	defer n.Close()
	player := NewPlayer(s, n)
	if r := player.Play(t.Context(), s.Steps[0]); len(r.Checks) != 7 || len(r.Failures()) > 0 {
		t.Errorf("all seven must hold: %+v", r.Checks)
	}
	if r := player.Play(t.Context(), s.Steps[1]); len(r.Failures()) != 4 {
		t.Errorf("all four must fail: %+v", r.Checks)
	}
}
