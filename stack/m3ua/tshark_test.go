package m3ua_test

import (
	"testing"

	"coresim/internal/testkit/judge/tshark"
	"coresim/stack/m3ua"
)

func TestWiresharkReadsEveryMessage(t *testing.T) {
	type params = m3ua.Params
	affected, contexts := m3ua.Affected{{Mask: 2, PC: 900}}, m3ua.RoutingContexts{7, 8}
	cases := []struct {
		kind        m3ua.Kind
		params      params
		field, want string
	}{
		{m3ua.ERR, params{m3ua.NoConfiguredAS}, "error_code", "26"},
		{m3ua.NTFY, params{m3ua.StatusASPending}, "status_info", "4"},
		{m3ua.DATA, params{m3ua.ProtocolData{OPC: 1, DPC: 2, SI: 15, SLS: 9, Data: []byte{1}}, m3ua.CorrelationID(6)}, "protocol_data_sls", "9"},
		{m3ua.DUNA, params{m3ua.NetworkAppearance(5), affected}, "network_appearance", "5"},
		{m3ua.DAVA, params{affected}, "affected_point_code_pc", "900"},
		{m3ua.DAUD, params{affected}, "affected_point_code_mask", "2"},
		{m3ua.SCON, params{affected, m3ua.Concerned(101), m3ua.CongestionLevel(2)}, "congestion_level", "2"},
		{m3ua.DUPU, params{affected, m3ua.UserCause{Cause: 1, User: 3}}, "unavailability_cause", "1"},
		{m3ua.DUPU, params{affected, m3ua.UserCause{Cause: 1, User: 3}}, "user_identity", "3"},
		{m3ua.DRST, params{affected, m3ua.Info("hello")}, "info_string", "hello"},
		{m3ua.ASPUp, params{m3ua.ASPID(12)}, "asp_identifier", "12"},
		{m3ua.ASPDown, nil, "message_type", "2"},
		{m3ua.BEAT, params{m3ua.HeartbeatData{1, 2, 3}}, "heartbeat_data", "010203"},
		{m3ua.ASPUpAck, nil, "message_type", "4"},
		{m3ua.ASPDownAck, nil, "message_type", "5"},
		{m3ua.BEATAck, nil, "message_type", "6"},
		{m3ua.ASPActive, params{m3ua.Broadcast, contexts}, "traffic_mode_type", "3"},
		{m3ua.ASPInactive, params{contexts}, "routing_context", "7,8"},
		{m3ua.ASPActiveAck, nil, "message_type", "3"},
		{m3ua.ASPInactiveAck, nil, "message_type", "4"},
		{m3ua.RegRequest, params{m3ua.RoutingKey{m3ua.LocalKeyID(1), m3ua.Destination{PC: 900}, m3ua.Services{3}, m3ua.Origins{{PC: 4}}}}, "dpc_pc", "900"},
		{m3ua.RegResponse, params{m3ua.RegistrationResult{m3ua.LocalKeyID(1), m3ua.RegNotUnique, contexts[:1]}}, "registration_status", "6"},
		{m3ua.DeregRequest, params{contexts}, "message_class", "9"},
		{m3ua.DeregResponse, params{m3ua.DeregistrationResult{contexts[:1], m3ua.DeregNotRegistered}}, "deregistration_status", "4"},
	}
	var wires [][]byte
	var fields []string
	seen := map[string]bool{}
	for _, c := range cases {
		wire, err := m3ua.Message{Kind: c.kind, Params: c.params}.Append(nil)
		if err != nil {
			t.Fatal(err)
		}
		wires = append(wires, wire)
		if !seen[c.field] {
			seen[c.field], fields = true, append(fields, "m3ua."+c.field)
		}
	}
	frames := tshark.Clean(t, tshark.M3UA(t, wires...), fields...)
	if len(frames) != len(cases) {
		t.Fatalf("%d frames for %d messages", len(frames), len(cases))
	}
	for i, c := range cases {
		if got := frames[i].Field("m3ua." + c.field); got != c.want {
			t.Errorf("%v: %s is %q, want %q", c.kind, c.field, got, c.want)
		}
	}
}
