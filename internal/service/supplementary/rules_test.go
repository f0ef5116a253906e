package supplementary_test

import (
	"errors"
	"testing"
	"time"

	"coresim/internal/service/supplementary"
	"coresim/stack/gsmmap"
)

func TestOperatorBarringOfOutgoingCalls(t *testing.T) {
	// A German in Japan calls: Japan, China (same zone), Germany, France, and two premium numbers.
	where := supplementary.Countries{Home: "49", Visited: "81"}
	numbers := []string{"813555", "8610555", "4930555", "331555", "81900555", "81909555"}
	for barring, want := range map[gsmmap.ODBGeneralData]string{
		0:                                     "------",
		gsmmap.ODBGeneralDataSSAccessBarred:   "------",
		gsmmap.ODBGeneralDataAllOGCallsBarred: "xxxxxx",
		gsmmap.ODBGeneralDataInternationalOGCallsBarred:                                      "-xxx--",
		gsmmap.ODBGeneralDataInternationalOGCallsNotToHPLMNCountryBarred:                     "-x-x--",
		gsmmap.ODBGeneralDataInterzonalOGCallsBarred:                                         "--xx--",
		gsmmap.ODBGeneralDataInterzonalOGCallsNotToHPLMNCountryBarred:                        "---x--",
		gsmmap.ODBGeneralDataInterzonalOGCallsAndInternationalOGCallsNotToHPLMNCountryBarred: "-xxx--",
		gsmmap.ODBGeneralDataPremiumRateInformationOGCallsBarred:                             "----x-",
		gsmmap.ODBGeneralDataPremiumRateEntertainementOGCallsBarred:                          "-----x",
	} {
		for i, number := range numbers {
			if err := supplementary.Data(nil).CheckOutgoing(barring, supplementary.Speech, number, where); errors.Is(err, gsmmap.ErrCallBarred) != (want[i] == 'x') {
				t.Errorf("barring %#x, a call to %s: %v", uint64(barring), number, err)
			}
		}
	}
}

func TestCountryOf(t *testing.T) {
	for number, want := range map[string]string{"12125550100": "1", "74951234567": "7", "4930555": "49", "358401234": "358", "99910": "999", "4": "4"} {
		if got := supplementary.CountryOf(number); got != want {
			t.Errorf("%s is in country %s, not %s", number, want, got)
		}
	}
}

func TestAServingNodeKeepsABoundedListOfFeatures(t *testing.T) {
	var data supplementary.Data
	for i := range 1000 {
		code := gsmmap.TeleserviceCode(i)
		data = supplementary.Data{data.Updated(gsmmap.ExtSSInfo{ForwardingInfo: &gsmmap.ExtForwInfo{SSCode: supplementary.CFNRy, ForwardingFeatureList: gsmmap.ExtForwFeatureList{{
			BasicService: &gsmmap.ExtBasicServiceCode{ExtTeleservice: &code}, SSStatus: 7,
			LongForwardedToNumber: gsmmap.International("4930555"), NoReplyConditionTime: new(gsmmap.ExtNoRepCondTime(100)),
		}}}})}
	}
	if n := len(data[0].ForwardingInfo.ForwardingFeatureList); n > len(supplementary.GroupNames) {
		t.Errorf("%d features are kept", n)
	}
	if to, after := data.Forwarding(supplementary.CFNRy, supplementary.Speech); to == nil || to.ForwardedToNumber.Digits != "4930555" || after != 30*time.Second {
		t.Errorf("calls go to %v after %v", to, after)
	}
	if to, _ := data.Forwarding(supplementary.CFNRy, supplementary.AsyncData); to != nil {
		t.Errorf("data calls go to %v", to)
	}
}

func TestACopyOfSettingsIsItsOwn(t *testing.T) {
	var shared, before supplementary.Settings
	shared.Set(supplementary.BAOC, supplementary.AllGroups, supplementary.Feature{Active: true})
	before.Set(supplementary.BAOC, supplementary.AllGroups, supplementary.Feature{Active: true})
	own := shared
	own.Set(supplementary.BOIC, supplementary.Speech, supplementary.Feature{Active: true})
	own.Provision(supplementary.Forwarding)
	if !shared.Equal(before) || own.Equal(before) {
		t.Errorf("the original has become %+v, and the copy %+v", shared, own)
	}
}

func FuzzDial(f *testing.F) {
	for _, seed := range []string{"**61*+49301234*11*10#", "*03**0000*1111*1111#", "#330*0000#", "*#43*11#", "*100*1#", "**21***#", "#", "*21*+#"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		r, err := supplementary.Dial(text, nil)
		if err != nil {
			return
		}
		if _, err := gsmmap.Append(nil, r.Arg); err != nil {
			t.Errorf("%q gives a %s that cannot be sent: %v", text, r.Op.Name(), err)
		}
	})
}
