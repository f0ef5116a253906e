package gsmmap_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"coresim/internal/stack/maptree"
	"coresim/internal/testkit/fixture"
	"coresim/stack/gsmmap"
	"coresim/stack/gsmmap/mapv2"
)

// vector is one value in its three forms.
type vector struct {
	name      string
	value     gsmmap.Value
	empty     func() gsmmap.Value
	hex, yaml string
}

func vectorOf[T any, P interface {
	*T
	gsmmap.Value
}](name string, value P, hex, yaml string) vector {
	return vector{name, value, func() gsmmap.Value { return P(new(T)) }, hex, yaml}
}

var updateLocation = vectorOf("updateLocation", &gsmmap.UpdateLocationArg{
	IMSI:          "001010123456789",
	MSCNumber:     gsmmap.International("9990001"),
	VLRNumber:     gsmmap.International("99900002"),
	VLRCapability: &gsmmap.VLRCapability{SupportedCamelPhases: new(gsmmap.SupportedCamelPhasesPhase1 | gsmmap.SupportedCamelPhasesPhase3)},
}, `
	30 1e
	  04 08 00 01 01 21 43 65 87 f9  // imsi, with a filler
	  81 05 91 99 09 00 f1           // msc-Number: international, E.164
	  04 05 91 99 09 00 20           // vlr-Number
	  a6 04                          // vlr-Capability
	    80 02 05 a0                  //   supportedCamelPhases: three bits, 101`,
	`{imsi: 001010123456789, msc-Number: {nature: international, plan: isdn, digits: 9990001}, `+
		`vlr-Number: {nature: international, plan: isdn, digits: 99900002}, vlr-Capability: {supportedCamelPhases: [phase1, phase3]}}`)

var quintuplet = gsmmap.AuthenticationQuintuplet{
	RAND: bytes.Repeat([]byte{1}, 16), XRES: bytes.Repeat([]byte{2}, 8), CK: bytes.Repeat([]byte{3}, 16),
	IK: bytes.Repeat([]byte{4}, 16), AUTN: bytes.Repeat([]byte{5}, 16),
}

var fiveQuintuplets = vectorOf("sendAuthenticationInfo", &gsmmap.SendAuthenticationInfoRes{
	AuthenticationSetList: &gsmmap.AuthenticationSetList{QuintupletList: gsmmap.QuintupletList{quintuplet, quintuplet, quintuplet, quintuplet, quintuplet}},
}, `
	a3 82 01a8    // [3] SEQUENCE
	  a1 82 01a4  // quintupletList`+strings.Repeat(`
	    30 52
	      04 10 01010101010101010101010101010101  // rand
	      04 08 0202020202020202                  // xres
	      04 10 03030303030303030303030303030303  // ck
	      04 10 04040404040404040404040404040404  // ik
	      04 10 05050505050505050505050505050505  // autn`, 5), "")

var insertSubscriberData = vectorOf("insertSubscriberData", &gsmmap.InsertSubscriberDataArg{
	MSISDN:           gsmmap.International("99912345"),
	Category:         new(gsmmap.Category(0x0a)),
	SubscriberStatus: new(gsmmap.SubscriberStatusServiceGranted),
	TeleserviceList:  gsmmap.TeleserviceList{gsmmap.TeleserviceCodeTelephony, gsmmap.TeleserviceCodeShortMessageMTPP},
	ProvisionedSS: gsmmap.ExtSSInfoList{{SSData: &gsmmap.ExtSSData{
		SSCode: gsmmap.SSCodeCLIP, SSStatus: gsmmap.SSStatusProvisioned | gsmmap.SSStatusActive,
	}}},
	ODBData: &gsmmap.ODBData{ODBGeneralData: gsmmap.ODBGeneralDataInternationalOGCallsBarred},
	RoamingRestrictionDueToUnsupportedFeature: true,
}, `
	30 28
	  81 05 91 99 19 32 54     // msisdn
	  82 01 0a                 // category
	  83 01 00                 // subscriberStatus
	  a6 06 04 01 11 04 01 21  // teleserviceList
	  a7 08                    // provisionedSS
	    a3 06                  //   ss-Data
	      04 01 11             //     ss-Code
	      84 01 05             //     ss-Status
	  a8 05 03 03 01 40 00     // odb-Data: at least 15 bits
	  89 00                    // roamingRestrictionDueToUnsupportedFeature`,
	`{msisdn: {nature: international, plan: isdn, digits: 99912345}, category: 0a, subscriberStatus: serviceGranted, `+
		`teleserviceList: [telephony, shortMessageMT-PP], provisionedSS: [{ss-Data: {ss-Code: clip, ss-Status: [provisioned, active]}}], `+
		`odb-Data: {odb-GeneralData: [internationalOGCallsBarred]}, roamingRestrictionDueToUnsupportedFeature: true}`)

var vectors = []vector{
	updateLocation, fiveQuintuplets, insertSubscriberData,
	vectorOf("a tagged choice", &gsmmap.LocationInformation{
		AgeOfLocationInformation: new(gsmmap.AgeOfLocationInformation(128)),
		CellGlobalIDOrServiceAreaIDOrLAI: &gsmmap.CellGlobalIDOrServiceAreaIDOrLAI{
			LAIFixedLength: gsmmap.LAI{PLMN: gsmmap.PLMN{MCC: "310", MNC: "012"}, LAC: 258}.Octets(),
		},
	}, `
		30 0d
		  02 02 00 80             // ageOfLocationInformation
		  a3 07                   // a tag on a choice is explicit
		    81 05 13 20 10 01 02  //   laiFixedLength`,
		`{ageOfLocationInformation: 128, cellGlobalIdOrServiceAreaIdOrLAI: {laiFixedLength: {mcc: 310, mnc: 012, lac: 258}}}`),
	vectorOf("a high tag", &gsmmap.InsertSubscriberDataArg{MDTUserConsent: new(false)}, `30 04 9f26 01 00`, `{mdtUserConsent: false}`),
	vectorOf("a bare choice", &gsmmap.SystemFailureParam{NetworkResource: new(gsmmap.NetworkResourceHLR)}, `0a 01 01`, `{networkResource: hlr}`),
	vectorOf("a bare address", &gsmmap.Address{Nature: gsmmap.NatureNational, Plan: gsmmap.PlanPrivate, Digits: "*1#"},
		`04 03 a9 1a fb`, `{nature: national, plan: private, digits: "*1#"}`),
	vectorOf("padded digits", new(gsmmap.GroupID("123")), `04 03 21 f3 ff`, `123`),
	vectorOf("a password", new(gsmmap.Password("0042")), `12 04 30 30 34 32`, `0042`),
	vectorOf("an empty list", &gsmmap.CUGInfo{CUGSubscriptionList: gsmmap.CUGSubscriptionList{}}, `30 02 30 00`, `{cug-SubscriptionList: []}`),
	vectorOf("a dialogue PDU", &gsmmap.MAPDialoguePDU{MAPRefuse: &gsmmap.MAPRefuseInfo{
		Reason: gsmmap.ReasonInvalidDestinationReference, AlternativeApplicationContext: gsmmap.ResetContext.Newest().OID(),
	}}, `a3 0c 0a 01 01 06 07 04 00 00 01 00 0a 03`,
		`{map-refuse: {reason: invalidDestinationReference, alternativeApplicationContext: 0.4.0.0.1.0.10.3}}`),
	vectorOf("version 1", &mapv2.SendParametersArg{
		SubscriberID:         mapv2.SubscriberID{TMSI: gsmmap.TMSI{1, 2, 3, 4}},
		RequestParameterList: mapv2.RequestParameterList{mapv2.RequestParameterRequestIMSI},
	}, `30 0b 81 04 01020304 30 03 0a 01 00`, `{subscriberId: {tmsi: 01020304}, requestParameterList: [requestIMSI]}`),
}

func TestVectors(t *testing.T) {
	for _, v := range vectors {
		t.Run(v.name, func(t *testing.T) {
			want := fixture.Hex(v.hex)
			if got, err := gsmmap.Append([]byte{0xee}, v.value); err != nil || !bytes.Equal(got[1:], want) {
				t.Errorf("encoded as %x, %v", got, err)
			}
			decoded := v.empty()
			if breaches, err := gsmmap.Decode(want, decoded); breaches != nil || err != nil || !cmp.Equal(v.value, decoded) {
				t.Errorf("decoded with %v, %v: %s", breaches, err, cmp.Diff(v.value, decoded))
			}
			if v.yaml == "" {
				return
			}
			if n, err := maptree.Of(v.value); err != nil || n.Flow() != v.yaml {
				t.Errorf("the tree is %s, %v", n.Flow(), err)
			}
			built := v.empty()
			if _, err := maptree.Into(fixture.YAML(t, v.yaml), built); err != nil || !cmp.Equal(v.value, built) {
				t.Errorf("built with %v: %s", err, cmp.Diff(v.value, built))
			}
		})
	}
}

func TestEncodingAllocatesNothing(t *testing.T) {
	room := make([]byte, 0, 512)
	for _, v := range []vector{updateLocation, fiveQuintuplets, insertSubscriberData} {
		if n := testing.AllocsPerRun(10, func() { _, _ = gsmmap.Append(room, v.value) }); n != 0 {
			t.Errorf("%s: %v allocations", v.name, n)
		}
	}
}

func BenchmarkCodec(b *testing.B) {
	for _, v := range []vector{updateLocation, fiveQuintuplets, insertSubscriberData} {
		encoded, room, into := fixture.Hex(v.hex), make([]byte, 0, 512), v.empty()
		b.Run(v.name+"/encode", func(b *testing.B) {
			for b.ReportAllocs(); b.Loop(); {
				if _, err := gsmmap.Append(room, v.value); err != nil {
					b.Fatal(err)
				}
			}
		})
		b.Run(v.name+"/decode", func(b *testing.B) {
			for b.ReportAllocs(); b.Loop(); {
				if _, err := gsmmap.Decode(encoded, into); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
