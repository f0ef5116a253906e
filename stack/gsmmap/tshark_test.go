package gsmmap_test

import (
	"testing"

	"coresim/internal/stack/maptree"
	"coresim/internal/testkit/fixture"
	"coresim/internal/testkit/judge/tshark"
	"coresim/stack/ber"
	"coresim/stack/gsmmap"
)

// begin wraps an argument in a TCAP Begin that names its context.
func begin(c gsmmap.Context, code gsmmap.OpCode, argument []byte) []byte {
	dialogue := fixture.Hex("6b1a 2818 060700118605010101 a00d 600b a109 0607")
	invoke := append(ber.AppendInt(fixture.Hex("020101"), ber.Integer, int64(code)), argument...)
	components := ber.Append(nil, ber.Application|ber.Constructed|12, ber.Append(nil, ber.Context|ber.Constructed|1, invoke))
	message := append(append(append(fixture.Hex("480101"), dialogue...), c.OID()...), components...)
	return ber.Append(nil, ber.Application|ber.Constructed|2, message)
}

// TestWiresharkReadsWhatTreesSay covers the formats that the ASN.1 does not define.
func TestWiresharkReadsWhatTreesSay(t *testing.T) {
	cases := []struct {
		operation string
		version   gsmmap.Version
		yaml      string
		want      map[string]string
	}{
		{
			"updateGprsLocation", 3, "{imsi: 310260123456789, sgsn-Number: 9991234, sgsn-Address: 192.0.2.7, v-gmlc-Address: '2001:db8::1'}",
			map[string]string{"e212.imsi": "310260123456789", "e164.msisdn": "9991234", "gsm_map.gsnaddress_ipv4": "192.0.2.7", "gsm_map.gsnaddress_ipv6": "2001:db8::1"},
		},
		{
			"insertSubscriberData", 3, `{teleserviceList: [emergencyCalls], odb-Data: {odb-GeneralData: [ss-AccessBarred]},
			provisionedSS: [{ss-Data: {ss-Code: cw, ss-Status: [provisioned, active, quiescent]}},
			{forwardingInfo: {ss-Code: cfnry, forwardingFeatureList: [{ss-Status: [], forwardingOptions: {reason: noReply, notifyCallingParty: true}}]}}],
			gprsSubscriptionData: {gprsDataList: [{pdp-ContextId: 1, pdp-Type: ipv4, pdp-Address: 192.0.2.9, qos-Subscribed: 1b421f, apn: lab.example}]}}`,
			map[string]string{
				"gsm_map.ms.Ext_TeleserviceCode": "18", "gsm.map.ms.ODB.GeneralData.ss.AccessBarred": "1", "gsm_map.apn_str": "lab.example",
				"gsm_map.ms.ss_Code": "65,42", "gsm_map.ss_status_q_bit": "1", "gsm_map.ss_status_p_bit": "1,0", "gsm_map.ss_status_r_bit": "0,0",
				"gsm_map.forwarding_reason": "0x02", "gsm_map.notification_to_calling_party": "1", "gsm_map.redirecting_presentation": "0",
				"gsm_map.ms.pdp_Type": "f121", "gsm_map.ms.pdp_Address": "c0000209",
			},
		},
		{
			"prepareHandover", 3, "{targetCellId: {mcc: 310, mnc: 260, lac: 258, ci: 772}}",
			map[string]string{"e212.mcc": "310", "e212.mnc": "260", "gsm_a.bssmap.cell_lac": "0x0102", "gsm_a.bssmap.cell_ci": "0x0304"},
		},
		{
			"noteMM-Event", 3, `{serviceKey: 1, eventMet: 00, imsi: 0010112345, msisdn: 1, locationInformation: {
			locationNumber: {nature: international, plan: isdn, presentation: restricted, screening: networkProvided, digits: 49301},
			geodeticInformation: {indicators: 0381, latitude: -45, longitude: 90, uncertainty: 10, confidence: 68},
			locationInformationEPS: {mme-Name: mme1.example}}}`,
			map[string]string{
				"isup.location_number": "49301", "isup.calling_party_nature_of_address_indicator": "4", "isup.screening_indicator": "3",
				"isup.address_presentation_restricted_indicator": "1", "gsm_map.ms.geodeticInformation": "0381c000004000000844",
				"gsm_map.ms.mme_Name": "mme1.example",
			},
		},
		{"sendAuthenticationInfo", 2, "0010112345", map[string]string{"e212.imsi": "0010112345"}},
		{
			"forwardSM", 2, "{sm-RP-DA: {serviceCentreAddressDA: 9995}, sm-RP-OA: {msisdn: 9996}, sm-RP-UI: 01000191f100000141}",
			map[string]string{"e164.msisdn": "9995,9996,1", "gsm_old.localValue": "46"},
		},
	}
	var messages [][]byte
	var fields []string
	for _, c := range cases {
		op := gsmmap.OperationByName(c.operation, c.version)
		argument, err := maptree.FormOf(op.Argument()).Build(fixture.YAML(t, c.yaml))
		if err != nil {
			t.Fatal(err)
		}
		context, _ := op.Context().At(c.version)
		messages = append(messages, begin(context, op.Code(), argument))
		for field := range c.want {
			fields = append(fields, field)
		}
	}
	for i, frame := range tshark.Clean(t, tshark.TCAP(t, messages...), fields...) {
		for field, want := range cases[i].want {
			if got := frame.Field(field); got != want {
				t.Errorf("%s: %s is %q, want %q", cases[i].operation, field, got, want)
			}
		}
	}
}
