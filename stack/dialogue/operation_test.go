package dialogue

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"coresim/internal/kernel/event"
	"coresim/internal/testkit/fixture"
	"coresim/stack/gsmmap"
	"coresim/stack/gsmmap/mapv2"
	"coresim/stack/sccp"
	"coresim/stack/tcap"
)

const (
	services    = gsmmap.NetworkFunctionalSSContext
	endAccepted = "> end equipmentMngtContext-v3 "
)

var getPassword = gsmmap.GetPassword.Operation

func TestInvokeReceipt(t *testing.T) { // 15.6.2, 15.6.6
	tell(t, []story{
		{name: "an invoke id in use", run: func(b *bench) {
			b.serve(time.Second)
			b.hear(tcap.Begin, asking(equipment, 3), b.askIMEI(1), b.askIMEI(1))
			b.loop.Settle()
			b.want(opened, abnormalEvent, "> continue equipmentMngtContext-v3 reject(1)duplicateInvokeID", "> end result(1)")
		}},
		{name: "an operation of another context is noticed below version 3", run: func(b *bench) {
			b.serve(0)
			for _, version := range []gsmmap.Version{3, 2} {
				b.hear(tcap.Begin, asking(equipment, version), b.invoke(1, gsmmap.SendIMSI.Operation, "+99910"))
				b.hear(tcap.End, plain)
			}
			b.want(opened, "> continue equipmentMngtContext-v3 reject(1)unrecognizedOperation",
				"opened equipmentMngtContext-v2", "> continue equipmentMngtContext-v2 reject(1)unrecognizedOperation", abnormalEvent)
		}},
		{name: "an operation that only the other side may invoke", run: func(b *bench) {
			b.serve(0)
			d := b.established(equipment)
			b.hear(tcap.Continue, plain, b.askIMEI(1))
			b.do(d.Release)
			b.want("> continue reject(1)unrecognizedOperation", "ended: <nil>")
		}},
		{name: "in version 1 a reject ends the dialogue", faulty: true, run: func(b *bench) {
			b.serve(0, gsmmap.TracingContext)
			b.hear(tcap.Begin, plain, b.invoke(1, mapv2.DeactivateTraceMode.Operation, "{traceReference: 01}"))
			b.want("opened tracingContext-v1", "> end reject(1)unrecognizedOperation", abnormalEvent)
		}},
		{name: "an argument of another type, or without a mandatory field", faulty: true, run: func(b *bench) {
			b.serve(0)
			for _, arg := range []string{"0101ff", "3000"} {
				b.hear(tcap.Begin, asking(equipment, 3), b.raw(tcap.Invoke, 1, 43, arg))
				b.want(opened, endAccepted+"reject(1)mistypedParameter", abnormalEvent)
			}
		}},
		{name: "no argument", faulty: true, run: func(b *bench) {
			b.serve(0)
			b.hear(tcap.Begin, asking(equipment, 3), b.invoke(1, checkIMEI, ""))
			b.want(opened, endAccepted+"error(1)dataMissing", abnormalEvent)
		}},
		{name: "a value out of its size is noted and served", faulty: true, run: func(b *bench) {
			b.serve(0)
			b.hear(tcap.Begin, asking(equipment, 3), b.raw(tcap.Invoke, 1, 43, "300d 040853000000000010f0 030100"))
			b.want(opened, endAccepted+"result(1)")
			b.wantNote(event.Breach, "requestedEquipmentInfo")
		}},
		{name: "an argument that names no service", run: func(b *bench) {
			b.serve(0, gsmmap.InfoRetrievalContext)
			b.hear(tcap.Begin, plain, b.invoke(1, mapv2.SendParameters.Operation, "{subscriberId: {"+identified+"}, requestParameterList: [requestKi]}"))
			b.want("opened infoRetrievalContext-v1", "> end error(1)unexpectedDataValue", abnormalEvent)
		}},
		{name: "an argument that lacks what the service needs", run: func(b *bench) {
			b.serve(0, gsmmap.ShortMsgGatewayContext)
			b.hear(tcap.Begin, asking(gsmmap.ShortMsgGatewayContext, 2),
				b.invoke(1, mapv2.ReportSMDeliveryStatus.Operation, "{msisdn: +99910, serviceCentreAddress: +99940}"))
			b.want("opened shortMsgGatewayContext-v2", "> end shortMsgGatewayContext-v2 error(1)dataMissing", abnormalEvent)
		}},
		{name: "an argument of the other service", run: func(b *bench) {
			b.serve(0, gsmmap.ShortMsgMORelayContext)
			b.hear(tcap.Begin, asking(gsmmap.ShortMsgMORelayContext, 2),
				b.invoke(1, mapv2.ForwardSM.Operation, "{sm-RP-DA: {"+identified+"}, sm-RP-OA: {serviceCentreAddressOA: +99940}, "+deliver+"}"))
			b.want("opened shortMsgMO-RelayContext-v2", "> end shortMsgMO-RelayContext-v2 error(1)unexpectedDataValue", abnormalEvent)
		}},
	})
}

func TestLinkedOperations(t *testing.T) { // 15.6.1, 15.6.2, 15.6.4.4
	linked := func(name string, parent exchange, child func(*bench) tcap.Component, want ...string) story {
		return story{name: name, faulty: true, run: func(b *bench) {
			Handle(b.node, gsmmap.GetPassword, func(*Dialogue, *gsmmap.GuidanceInfo) (*gsmmap.Password, error) {
				return new(gsmmap.Password("1234")), nil
			})
			d := b.established(parent.op.Context().ID)
			b.do(func() { b.start(d, parent.op, parent.arg) })
			b.log = nil
			b.hear(tcap.Continue, plain, child(b))
			b.want(want...)
			b.do(d.Release)
			b.log = nil
		}}
	}
	asks := func(parent tcap.InvokeID) func(*bench) tcap.Component {
		return func(b *bench) tcap.Component { return linkedTo(parent, b.invoke(7, getPassword, "enterPW")) }
	}
	unknown := func(b *bench) tcap.Component { return linkedTo(1, b.unknownOperation(7)) }
	const rejected = "failed: rejected the peer's answer: "
	tell(t, []story{
		{name: "a child names its parent", run: func(b *bench) {
			b.node.Accept(services)
			Handle(b.node, gsmmap.RegisterPassword, func(d *Dialogue, _ *gsmmap.SSCode) (*gsmmap.Password, error) {
				return Invoke(d, gsmmap.GetPassword, new(gsmmap.GuidanceInfoEnterNewPW))
			})
			b.hear(tcap.Begin, b.informed(asking(services, 2), openWithIMSI), b.invoke(9, password.op, password.arg))
			b.hear(tcap.Continue, plain, b.result(1, getPassword, "'1234'"))
			b.want("> continue networkFunctionalSsContext-v2 invoke(1)getPassword linked(9)", "> end result(9)")
		}},
		linked("a child is performed", password, asks(1), "> continue result(7)"),
		linked("to no operation", password, asks(5), "> continue reject(7)unrecognizedLinkedID", abnormalEvent),
		linked("to one that has no children", activation, asks(1), "> continue reject(7)linkedResponseUnexpected", abnormalEvent,
			rejected+"linkedResponseUnexpected (getPassword is linked to activateSS, which allows nothing of the kind)"),
		linked("to one that has other children", password, func(b *bench) tcap.Component {
			return linkedTo(1, b.invoke(7, activation.op, activation.arg))
		}, "> continue reject(7)unexpectedLinkedOperation", abnormalEvent,
			rejected+"unexpectedLinkedOperation (activateSS cannot be linked to registerPassword)"),
		linked("an unknown child below version 3 fails its parent", password, unknown, "> continue reject(7)unrecognizedOperation", abnormalEvent,
			rejected+"unrecognizedOperation (operation 120 is not in the context)"),
		linked("and from version 3 does not", locationUpdate, unknown, "> continue reject(7)unrecognizedOperation"),
	})
}

func TestServiceResponse(t *testing.T) { // 15.6.3
	answers := func(name string, cfg Config, result *gsmmap.CheckIMEIRes, err error, want ...string) story {
		return story{name: name, config: cfg, run: func(b *bench) {
			b.node.Accept(equipment)
			Handle(b.node, gsmmap.CheckIMEI, func(*Dialogue, *gsmmap.CheckIMEIArg) (*gsmmap.CheckIMEIRes, error) { return result, err })
			b.hear(tcap.Begin, asking(equipment, 3), b.askIMEI(1))
			b.want(want...)
		}}
	}
	tell(t, []story{
		answers("a result", Config{}, &gsmmap.CheckIMEIRes{}, nil, endAccepted+"result(1)"),
		answers("an error of the operation", Config{}, nil, fmt.Errorf("wrapped: %w", gsmmap.ErrUnknownEquipment), endAccepted+"error(1)unknownEquipment"),
		answers("resource limitation", Config{}, nil, gsmmap.ErrResourceLimitation, endAccepted+"reject(1)resourceLimitation"),
		answers("initiating release", Config{}, nil, Reject(tcap.InitiatingRelease), endAccepted+"reject(1)initiatingRelease"),
		answers("an error of another operation", Config{}, nil, gsmmap.ErrUnknownSubscriber, endAccepted+"error(1)systemFailure"),
		answers("unless any is allowed", Config{AnyError: true}, nil, gsmmap.ErrUnknownSubscriber, endAccepted+"error(1)unknownSubscriber"),
		answers("an error that is not MAP's", Config{}, nil, errors.New("disk full"), endAccepted+"error(1)systemFailure"),
		answers("a parameter of another error", Config{}, nil, gsmmap.ErrUnknownEquipment.With(new(gsmmap.IMSI(imsi))), endAccepted+"error(1)systemFailure"),
		answers("a result that cannot be encoded", Config{}, &gsmmap.CheckIMEIRes{EquipmentStatus: new(gsmmap.EquipmentStatus(9))}, nil, endAccepted+"error(1)systemFailure"),
		answers("silence", Config{}, nil, ErrSilence),
		{name: "class 3 reports no error", run: func(b *bench) {
			b.node.Accept(gsmmap.MSPurgingContext)
			Handle(b.node, gsmmap.PurgeMS, func(*Dialogue, *gsmmap.PurgeMSArg) (*gsmmap.PurgeMSRes, error) {
				return nil, gsmmap.ErrUnknownSubscriber
			})
			b.hear(tcap.Begin, asking(gsmmap.MSPurgingContext, 2), b.invoke(1, mapv2.PurgeMS.Operation, "{"+identified+", vlr-Number: +99922}"))
			b.want("> end msPurgingContext-v2")
		}},
		{name: "parts of a result are sent and joined", run: func(b *bench) {
			op := gsmmap.SendAuthenticationInfo.Operation
			part := b.value(op.Result(), "{authenticationSetList: "+triplets+"}")
			b.withPeer(Config{}).peer.Accept(gsmmap.InfoRetrievalContext)
			b.peer.Handle(op, func(d *Dialogue, op *gsmmap.Operation, _ gsmmap.Value) (gsmmap.Value, error) {
				return part, errors.Join(d.sendPartial(op, part), d.sendPartial(op, part))
			})
			b.do(func() {
				res, err := Call(b.node, peerAddress, gsmmap.InfoRetrievalContext, gsmmap.SendAuthenticationInfo,
					&gsmmap.SendAuthenticationInfoArg{IMSI: imsi, NumberOfRequestedVectors: 3})
				b.check(err)
				b.logf("%d triplets", len(res.AuthenticationSetList.TripletList))
			})
			b.want("> begin infoRetrievalContext-v3 invoke(1)sendAuthenticationInfo",
				"< continue infoRetrievalContext-v3 part(1)", "< continue part(1)", "< end result(1)", "3 triplets")
		}},
	})
}

func TestAPanicAbortsOnlyItsDialogue(t *testing.T) {
	b := newBench(t, Config{})
	b.node.Accept(equipment)
	b.node.Handle(nil, func(*Dialogue, *gsmmap.Operation, gsmmap.Value) (gsmmap.Value, error) { panic("a bug") })
	b.loop.OnPanic = func(_ string, value any, _ []byte) { b.logf("%v", value) }
	b.hear(tcap.Begin, asking(equipment, 3), b.askIMEI(1))
	b.want("a bug", "> abort {map-userAbort: {map-UserAbortChoice: {applicationProcedureCancellation: associatedProcedureFailure}}}")
	b.wantIdle()
}

func TestResponseReceipt(t *testing.T) { // 15.6.4.1 to 15.6.4.6
	// answered invokes an operation, and wants lines that begin as given once the peer has answered.
	answered := func(name string, e exchange, answer func(*bench) []tcap.Component, want ...string) story {
		return story{name: name, faulty: true, run: func(b *bench) {
			d := b.established(e.op.Context().ID)
			b.do(func() { b.start(d, e.op, e.arg) })
			b.log = nil
			b.hear(tcap.Continue, plain, answer(b)...)
			if !slices.EqualFunc(b.log, want, strings.HasPrefix) {
				b.t.Errorf("got %q, want %q", b.log, want)
			}
			b.do(d.Release)
			b.log = nil
		}}
	}
	raw := func(kind tcap.ComponentType, code int, parameter string) func(*bench) []tcap.Component {
		return func(b *bench) []tcap.Component { return []tcap.Component{b.raw(kind, 1, code, parameter)} }
	}
	const (
		mistyped = "> continue reject(1)mistypedParameter"
		invalid  = "failed: rejected the peer's answer: "
	)
	check := exchange{op: checkIMEI, arg: imeiArg}
	signal := exchange{op: gsmmap.ForwardAccessSignalling.Operation, arg: "{" + bssap + "}"}
	stories := []story{
		answered("parts are joined", check, func(b *bench) []tcap.Component {
			return []tcap.Component{b.raw(tcap.ReturnResultNotLast, 1, 43, "3003 0a0101"), b.raw(tcap.ReturnResultLast, 1, 43, "3002 3000")}
		}, "ok {equipmentStatus: blackListed, bmuef: {}}"),
		answered("a mistyped part cancels the rest", check, func(b *bench) []tcap.Component {
			return []tcap.Component{b.raw(tcap.ReturnResultNotLast, 1, 43, "0101ff"), b.result(1, checkIMEI, white)}
		}, mistyped+" reject(1)unrecognizedInvokeID", abnormalEvent, invalid+"mistypedParameter"),
		answered("parts are bounded", check, func(b *bench) []tcap.Component {
			return slices.Repeat([]tcap.Component{b.raw(tcap.ReturnResultNotLast, 1, 43, "")}, maxResultParts+1)
		}, mistyped, invalid+"mistypedParameter (the result of checkIMEI: it has more than 32 parts)"),
		answered("a mistyped result", check, raw(tcap.ReturnResultLast, 43, "0101ff"), mistyped, invalid+"mistypedParameter"),
		answered("a missing result", check, raw(tcap.ReturnResultLast, 43, ""), mistyped, invalid+"mistypedParameter"),
		answered("the result of another operation", check, raw(tcap.ReturnResultLast, 2, "3000"), mistyped, invalid+"mistypedParameter"),
		answered("an error", check, raw(tcap.ReturnError, 34, "0a0106"), "failed: systemFailure {networkResource: eir}"),
		answered("an unknown error", check, raw(tcap.ReturnError, 120, ""), "> continue reject(1)unrecognizedError", invalid+"unrecognizedError"),
		answered("an error of another operation", check, raw(tcap.ReturnError, 1, ""), "> continue reject(1)unexpectedError", invalid+"unexpectedError"),
		answered("a mistyped error", check, raw(tcap.ReturnError, 34, "0101ff"), mistyped, invalid+"mistypedParameter"),
		answered("an error without its parameter", locationUpdate, raw(tcap.ReturnError, 8, ""), mistyped, invalid+"mistypedParameter"),
		answered("a parameter of version 3 in version 2", ussd, raw(tcap.ReturnError, 35, "3000"), "failed: dataMissing {}"),
		answered("an error for class 3", exchange{op: getPassword, arg: "enterPW"}, raw(tcap.ReturnError, 34, ""),
			"> continue reject(1)returnErrorUnexpected", invalid+"returnErrorUnexpected"),
		answered("a result for class 4", signal, raw(tcap.ReturnResultLast, 34, ""), "> continue reject(1)returnResultUnexpected", abnormalEvent),
		answered("an error for class 4", signal, raw(tcap.ReturnError, 34, ""), "> continue reject(1)returnErrorUnexpected", abnormalEvent),
		answered("a reject of class 4", signal, func(*bench) []tcap.Component { return []tcap.Component{rejecting(tcap.MistypedArgument)} },
			"notice: response rejected by the peer"),
		answered("a general problem fails no operation", check, func(*bench) []tcap.Component { return []tcap.Component{rejecting(tcap.MistypedComponent)} },
			"notice: abnormal event detected by the peer"),
	}
	for problem := tcap.DuplicateInvokeID; problem <= tcap.UnexpectedLinkedOperation; problem++ {
		stories = append(stories, answered("a reject with "+problem.String(), check,
			func(*bench) []tcap.Component { return []tcap.Component{rejecting(problem)} }, "failed: rejected by the peer: "+problem.String()))
	}
	tell(t, stories)
}

func TestTimeoutOfEachClass(t *testing.T) { // 15.6.4.7
	var stories []story
	for class, want := range []string{"failed: timeout", "ok", "failed: timeout", "ok"} {
		stories = append(stories, story{name: fmt.Sprint("class ", class+1), run: func(b *bench) {
			d := b.open(equipment)
			// No operation of MAP is of class 2, so one stands in for all.
			b.do(func() { b.start(d, checkIMEI, imeiArg).class = tcap.Class(class + 1); d.Close() })
			b.loop.RunFor(29 * time.Second)
			b.want(checking)
			b.loop.Settle()
			if len(b.log) != 1 || !strings.HasPrefix(b.log[0], want) {
				b.t.Errorf("got %q, want %s", b.log, want)
			}
			b.log = nil
		}})
	}
	tell(t, stories)
}

func TestUndeliveredMessages(t *testing.T) { // 15.6.4.8
	nowhere := sccp.Address{SSN: sccp.SSNEIR, Title: peerAddress.Title}
	tell(t, []story{
		{name: "a Begin", run: func(b *bench) {
			b.do(func() {
				_, err := Call(b.node, nowhere, equipment, gsmmap.CheckIMEI, &gsmmap.CheckIMEIArg{IMEI: "350000000000010"})
				cause, _ := errors.AsType[sccp.ReturnCause](err)
				b.logf("%v, %v", errors.Is(err, ErrUnreachable), cause)
			})
			b.want(checking, fmt.Sprint("true, ", sccp.CauseUnequippedUser))
		}},
		{name: "a Continue", run: func(b *bench) {
			d := b.open(equipment)
			b.do(d.Flush)
			data, err := (&tcap.Message{Type: tcap.Continue, OTID: b.peerID, DTID: b.nodeID, Dialogue: accepting(equipment, 3)}).Append(nil)
			b.check(errors.Join(err, b.endpoints[peerPC].Send(sccp.Unitdata{Called: nodeAddress, Calling: nowhere, Data: data})))
			b.tick()
			b.do(func() { d.Start(checkIMEI, b.value(checkIMEI.Argument(), imeiArg)) })
			b.do(d.Release)
			b.want("> begin equipmentMngtContext-v3", "> continue invoke(1)checkIMEI", "notice: message cannot be delivered to the peer")
		}},
	})
}

func TestEventsOfNoOperation(t *testing.T) { // 15.6.5
	stray := func(name string, c tcap.Component, want ...string) story {
		return story{name: name, run: func(b *bench) {
			d := b.established(equipment)
			b.hear(tcap.Continue, plain, c)
			b.do(d.Close)
			b.want(append(want, "> end", "ended: <nil>")...)
		}}
	}
	const byUser, byTCAP = "notice: response rejected by the peer", "notice: abnormal event detected by the peer"
	tell(t, []story{
		stray("a mistyped result of ours", rejecting(tcap.MistypedResult), byUser),
		stray("an unknown error of ours", rejecting(tcap.UnrecognizedError), byUser),
		stray("an unexpected error of ours", rejecting(tcap.UnexpectedError), byUser),
		stray("a mistyped error of ours", rejecting(tcap.MistypedErrorParameter), byUser),
		stray("a result that the peer did not await", rejecting(tcap.ResultUnrecognizedInvokeID), byTCAP),
		stray("an error that the peer did not await", rejecting(tcap.ReturnErrorUnexpected), byTCAP),
		stray("a component that the peer could not read", rejecting(tcap.BadlyStructuredComponent), byTCAP),
		stray("a result of nothing", tcap.Component{Type: tcap.ReturnResultLast, InvokeID: 4}, "> continue reject(4)unrecognizedInvokeID", abnormalEvent),
		stray("an error of nothing", tcap.Component{Type: tcap.ReturnError, InvokeID: 4, Code: tcap.Code{Local: 1}},
			"> continue reject(4)unrecognizedInvokeID", abnormalEvent),
		{name: "a component that cannot be read", faulty: true, run: func(b *bench) {
			d := b.established(equipment)
			b.hearOctets(fixture.Hex("6511 48021200 4904" + b.nodeID.String() + "6c05 a903020101"))
			b.do(d.Release)
			b.want("> continue reject(0)unrecognizedComponent", abnormalEvent, "ended: <nil>")
		}},
	})
}
