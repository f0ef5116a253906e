package dialogue

import (
	"fmt"
	"testing"
	"time"

	"coresim/internal/kernel/event"
	"coresim/internal/testkit/fixture"
	"coresim/stack/gsmmap"
	"coresim/stack/sccp"
	"coresim/stack/tcap"
)

// established returns a dialogue that the peer has accepted, and whose end is logged.
func (b *bench) established(id gsmmap.ContextID) *Dialogue {
	d := b.open(id)
	d.OnEnd(func(err error) { b.logf("ended: %v", err) })
	b.do(d.Flush)
	b.hear(tcap.Continue, accepting(id, d.Context().Version))
	b.log = nil
	return d
}

// start invokes an operation in d, and logs its outcome.
func (b *bench) start(d *Dialogue, op *gsmmap.Operation, arg string) *Request {
	r := d.Start(op, b.value(op.Argument(), arg))
	r.Then(b.outcome)
	return r
}

func TestContinuationAndEnd(t *testing.T) { // 15.2, 15.3
	tell(t, []story{
		{name: "a Continue carries several components each way", run: func(b *bench) {
			d := b.established(equipment)
			b.do(func() { b.start(d, checkIMEI, imeiArg); b.start(d, checkIMEI, imeiArg) })
			b.hear(tcap.Continue, plain, b.result(2, checkIMEI, "{equipmentStatus: greyListed}"), b.result(1, checkIMEI, white))
			b.do(d.Close)
			b.want("> continue invoke(1)checkIMEI invoke(2)checkIMEI", "ok "+white, "ok {equipmentStatus: greyListed}", "> end", "ended: <nil>")
		}},
		{name: "Close sends what is queued, and ends what waits", run: func(b *bench) {
			d := b.established(equipment)
			b.do(func() { b.start(d, checkIMEI, imeiArg); d.Close() })
			b.want("> end invoke(1)checkIMEI", "failed: aborted: the dialogue has been closed", "ended: <nil>")
		}},
		{name: "Close before the first answer lets operations finish", run: func(b *bench) {
			d := b.open(equipment)
			b.do(func() { b.start(d, checkIMEI, imeiArg); d.Close() })
			b.hear(tcap.Continue, accepting(equipment, 3), b.result(1, checkIMEI, white))
			b.want(checking, "> end", "ok "+white)
		}},
		{name: "a prearranged end sends nothing", run: func(b *bench) {
			b.do(b.established(equipment).Release)
			b.want("ended: <nil>")
		}},
		{name: "an End has its components taken, and ends the rest", run: func(b *bench) {
			d := b.established(equipment)
			b.do(func() { b.start(d, checkIMEI, imeiArg); b.start(d, checkIMEI, imeiArg) })
			b.hear(tcap.End, plain, b.result(1, checkIMEI, white))
			b.want("> continue invoke(1)checkIMEI invoke(2)checkIMEI",
				"ok "+white, "failed: aborted: the peer ended the dialogue without an answer", "ended: <nil>")
		}},
		{name: "an answer that is ready after the End goes nowhere", run: func(b *bench) {
			b.serve(time.Second)
			b.hear(tcap.Begin, asking(equipment, 3))
			b.hear(tcap.Continue, plain, b.askIMEI(1))
			b.hear(tcap.End, plain)
			b.loop.Settle()
			b.want(opened, "> continue equipmentMngtContext-v3")
		}},
	})
}

func TestAborts(t *testing.T) { // 15.4, 15.5
	abort := tcap.DialoguePortion{PDU: tcap.DialogueAbort}
	tell(t, []story{
		{name: "each reason of a user reaches the other", run: func(b *bench) {
			b.withPeer(Config{}).peer.Accept(equipment)
			b.peer.OnOpen(func(d *Dialogue) { d.OnEnd(func(err error) { b.logf("%v", err) }) })
			for reason := range AbortRemoteOperationsFailure + 1 {
				choice := fmt.Sprintf("%v: true", reason)
				if reason >= AbortHandoverCancellation {
					choice = fmt.Sprint("applicationProcedureCancellation: ", reason)
				} else if reason >= AbortShortTermUnavailable {
					choice = fmt.Sprint("resourceUnavailable: ", reason)
				}
				b.do(func() {
					d := b.open(equipment)
					b.check(d.Establish())
					d.Abort(reason)
				})
				b.want("> begin equipmentMngtContext-v3", "< continue equipmentMngtContext-v3",
					"> abort {map-userAbort: {map-UserAbortChoice: {"+choice+"}}}", "aborted by the peer: "+reason.String())
			}
		}},
		{name: "a user's abort loses what is queued", run: func(b *bench) {
			d := b.established(equipment)
			b.do(func() { b.start(d, checkIMEI, imeiArg); d.Abort(AbortUserSpecific) })
			b.want("> abort {map-userAbort: {map-UserAbortChoice: {userSpecificReason: true}}}",
				"failed: aborted: userSpecificReason", "ended: aborted: userSpecificReason")
		}},
		{name: "a fault that the provider finds", faulty: true, run: func(b *bench) {
			b.established(equipment)
			b.hearOctets(fixture.Hex("650e 48021200 4904" + b.nodeID.String() + "6b02 0500"))
			if len(b.log) != 2 || b.log[0] != "> abort" {
				b.t.Errorf("got %q, want an abort and the end", b.log)
			}
			b.log = nil
			b.wantNote(event.Abort, "a malformed message ended it")
		}},
		{name: "from the peer's TCAP", run: func(b *bench) {
			b.established(equipment)
			b.hearAbort(tcap.IncorrectTransactionPortion)
			b.want("ended: aborted by the peer's TCAP: incorrectTransactionPortion")
		}},
		{name: "from the peer's provider", run: func(b *bench) {
			b.established(equipment)
			b.hear(tcap.Abort, b.informed(abort, "a503 0a0101"))
			b.want("ended: aborted by the peer's MAP provider: invalidPDU")
		}},
		{name: "a restart tells nobody", run: func(b *bench) {
			b.call(checkIMEI, imeiArg)
			b.do(b.node.Reset)
			b.want(checking, "failed: aborted: the node restarted")
		}},
	})
}

func TestSilence(t *testing.T) { // 15.6.4.7, 15.6.7
	const failure = "> abort {map-userAbort: {map-UserAbortChoice: {applicationProcedureCancellation: remoteOperationsFailure}}}"
	timeout := func(limit string) string {
		return fmt.Sprintf("failed: timeout: %v did not answer checkIMEI within %s", peerAddress, limit)
	}
	lateAnswer := func(b *bench) {
		b.call(checkIMEI, imeiArg)
		b.loop.RunFor(31 * time.Second)
		b.hear(tcap.End, accepting(equipment, 3), b.result(1, checkIMEI, white))
	}
	tell(t, []story{
		{name: "an unanswered Begin ends here alone", run: func(b *bench) {
			b.call(checkIMEI, imeiArg)
			b.loop.Settle()
			b.want(checking, timeout("30s"))
		}},
		{name: "after a Continue the peer gets an abort", run: func(b *bench) {
			b.call(checkIMEI, imeiArg)
			b.hear(tcap.Continue, accepting(equipment, 3))
			b.loop.Settle()
			b.want(checking, timeout("30s"), failure)
		}},
		{name: "31 s is late for 30 s", run: func(b *bench) {
			lateAnswer(b)
			b.want(checking, timeout("30s"))
			b.wantNote(event.Late, "a late answer to checkIMEI")
			if stats := b.node.Stats(); stats.Late != 1 || stats.Timeouts != 1 {
				b.t.Errorf("%+v", stats)
			}
		}},
		{name: "and in time for 40 s", config: Config{Timers: Timers{Medium: 40 * time.Second}}, run: func(b *bench) {
			lateAnswer(b)
			b.want(checking, "ok "+white)
		}},
		{
			name:   "an operation's own timer goes before its class",
			config: Config{Timers: Timers{Medium: time.Hour, Operations: map[*gsmmap.Operation]time.Duration{checkIMEI: time.Second}}},
			run: func(b *bench) {
				b.call(checkIMEI, imeiArg)
				b.loop.Settle()
				b.want(checking, timeout("1s"))
			},
		},
		{name: "the watchdog ends a dialogue that stays idle", run: func(b *bench) {
			b.serve(0)
			b.hear(tcap.Begin, asking(equipment, 3))
			b.loop.RunFor(9 * time.Minute)
			b.hear(tcap.Continue, plain)
			b.loop.RunFor(9 * time.Minute)
			b.want(opened, "> continue equipmentMngtContext-v3")
			b.loop.RunFor(time.Minute)
			b.want(failure)
		}},
		{name: "or whose handler outlasts its timer", config: Config{Timers: Timers{Watchdog: 20 * time.Second}}, run: func(b *bench) {
			b.serve(time.Hour)
			b.hear(tcap.Begin, asking(equipment, 3), b.askIMEI(1))
			b.loop.RunFor(39 * time.Second)
			b.want(opened)
			b.loop.Settle()
			b.want(failure)
		}},
		{name: "by a limit that is lowered meanwhile", run: func(b *bench) {
			d := b.established(equipment)
			b.do(func() { d.provider.Configure(0, Timers{Watchdog: 20 * time.Second}) })
			b.loop.RunFor(21 * time.Second)
			b.want(failure, "ended: timeout: the dialogue was idle for 20s")
		}},
		{name: "unless it is lifted", run: func(b *bench) {
			d := b.established(equipment)
			d.LiftWatchdog()
			b.loop.RunFor(100 * time.Hour)
			b.do(d.Close)
			b.want("> end", "ended: <nil>")
		}},
	})
}

func TestDefaultTimers(t *testing.T) { // 17.1.2
	timers := Timers{}.withDefaults()
	for op, want := range map[*gsmmap.Operation]time.Duration{
		gsmmap.SendIdentification.Operation:           10 * time.Second,
		gsmmap.UpdateLocation.Operation:               30 * time.Second,
		gsmmap.MTForwardSM.Operation:                  10 * time.Minute,
		gsmmap.ProcessUnstructuredSSRequest.Operation: 10 * time.Minute,
		gsmmap.SendEndSignal.Operation:                38 * time.Hour,
	} {
		if got := timers.of(op); got != want {
			t.Errorf("%v waits %v, want %v", op, got, want)
		}
	}
}

func TestLoadControl(t *testing.T) { // 15.6.8
	tell(t, []story{
		{
			name:   "a dialogue that is not admitted gets no answer, in any version",
			config: Config{Admit: func(c gsmmap.Context, _ sccp.Address) (time.Duration, bool) { return 0, c.ID != equipment }},
			run: func(b *bench) {
				b.serve(0, gsmmap.ResetContext)
				b.hear(tcap.Begin, asking(equipment, 3), b.askIMEI(1))
				b.hear(tcap.Begin, plain, b.invoke(1, gsmmap.OperationByName("checkIMEI", 1), "'350000000000010'"))
				b.hear(tcap.Begin, asking(gsmmap.ResetContext, 2))
				b.hear(tcap.End, plain)
				b.logf("%d ignored", b.node.Stats().Ignored)
				b.want("opened resetContext-v2", "> continue resetContext-v2", "2 ignored")
			},
		},
		{name: "dialogues are bounded", config: Config{MaxDialogues: 1}, run: func(b *bench) {
			b.serve(0)
			d := b.established(equipment)
			b.hear(tcap.Begin, asking(equipment, 3), b.askIMEI(1))
			b.call(checkIMEI, imeiArg)
			b.do(d.Release)
			b.want("> abort resourceLimitation", "failed: aborted: too many transactions are open", "ended: <nil>")
		}},
	})
}
