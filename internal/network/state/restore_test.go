package state

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"runtime"
	"strings"
	"testing"

	"coresim/internal/element"
	"coresim/internal/ran"
)

const (
	provisionDave = "provision dave imsi=001010000000009 msisdn=99910100009"
	bobsEntry     = `name: bob,   imsi: "001010000000002", msisdn: "99910100002"`
	otherKey      = "000102030405060708090a0b0c0d0e0f"
)

// history leaves something in every table. testdata/version1.sql is what it left in the first release with a state file.
var history = []string{
	provisionDave + " ki=" + otherKey + " imei=35000000000009 roaming=abroad",
	"attach alice a1", "gprs-attach alice a1", "attach crowd-999999 x1", "ussd alice **21*99910100002#", "trace alice on reference=7",
	"sms alice dave hello report=true", "sms smsc1 dave news sender=Bank",
	"set alice msisdn=99910100011", "set bob msisdn=99910100001", "withdraw carol",
	"set eir1 black=00000000,0101000000000 grey=35",
	"set crowd-1 " + strings.Join(everySetting, " "),
}

func (l *life) remembersHistory() {
	l.T.Helper()
	l.warned()
	l.shows("hlr1.alice.vlr", "vlr1", "hlr1.alice.sgsn", "sgsn1", "hlr1.alice.confirmed", "false", "hlr1.alice.sqn", "321", "hlr1.alice.traced", "true",
		"hlr1.alice.forwarding.cfu.speech.to", "99910100002", "hlr1.crowd-999999.msc", "msc9",
		"hlr1.alice.msisdn", "99910100011", "hlr1.99910100001.imsi", "001010000000002", "hlr1.dave.roaming", `["abroad"]`,
		"hlr1.dave.mwd.centres", `["smsc1"]`, "smsc1.stored", "2")
	l.fails("attach carol a1", "unknownSubscriber")
	l.fails("attach bob a1", "illegalEquipment")
	l.Do("attach dave a1")
	l.shows("dave.inbox.messages.0.text", "hello", "dave.inbox.messages.0.from", "99910100001", "dave.inbox.messages.1.from", "Bank", "smsc1.dave.stored", "0")
	if who, _ := l.Directory.Find("crowd-1"); differ(l.Directory.Entry(who), changedEntirely(l.T, l.Topology, who)) {
		l.T.Errorf("crowd-1 has %s", valuesOf(l.Directory.Entry(who)))
	}
}

func TestANetworkGoesOnFromItsState(t *testing.T) {
	path := newPath(t)
	play(t, path, history...)
	play(t, path) // a life that changes nothing loses nothing
	l := start(t, path)
	l.remembersHistory()
	l.end()
	start(t, path).shows("smsc1.dave.stored", "0", "smsc1.stored", "1") // the status report
}

func TestAFileOfVersion1Opens(t *testing.T) {
	sample, err := os.ReadFile("testdata/version1.sql")
	if err != nil {
		t.Fatal(err)
	}
	path := newPath(t)
	execute(t, path, string(sample))
	start(t, path).remembersHistory()
}

func TestAStartTriesStoredMessagesAndExpiresTheOverdue(t *testing.T) {
	path := newPath(t)
	play(t, path, "attach alice a1", "sms alice bob late report=true", "sms alice carol soon")
	execute(t, path, `UPDATE short_messages SET expires = '2001-01-01T00:00:00Z' WHERE text = 'late';
		UPDATE hlr_records SET mnrf = 0, mnrg = 0, waiting_centres = NULL`) // as if killed before the first attempt
	l := start(t, path)
	l.Do("wait 1ms", "attach alice a1", "attach carol a1")
	l.shows("smsc1.expired", "1", "carol.inbox.messages.0.text", "soon", "smsc1.stored", "0")
	if reports := l.Value("alice.reports").String(); !strings.Contains(strings.ToLower(reports), "expired") {
		t.Errorf("alice has the reports %s", reports)
	}
}

func TestTheNetworkFileDecidesWhatNoCommandHasChanged(t *testing.T) {
	path := newPath(t)
	play(t, path, "attach bob a1", "attach alice a1", "set bob zones=1 op="+otherKey, "set eir1 black=11,12", provisionDave)
	l := start(t, path, bobsEntry, bobsEntry+", zones: 2, network_access: cs, sqn: 6400", "privacy: [universal]", "sqn: 32",
		"465b5ce8b199b49faa5f0a2ee238a6bc", otherKey, "cd63cb71954a9f4e48a5994e37a02baf", otherKey, `gt: "99910000002"`, `gt: "99910000002", grey: [12, 13]`)
	l.warned("bob: the network file's new opc, zones has no effect", "entry for IMEI 12 has no effect")
	l.shows("hlr1.bob.zones", "[1]", "hlr1.bob.network_access", "cs", "hlr1.bob.sqn", "6400", "hlr1.alice.sqn", "160")
	for name, edited := range map[string]bool{"bob": true, "dave": false} {
		if who, _ := l.Directory.Find(name); hexOf(&l.Directory.Profile(who).Ki) == otherKey != edited || l.Directory.Profile(who).IsOP != edited {
			t.Errorf("%s has %s", name, valuesOf(l.Directory.Entry(who)))
		}
	}
	eir, _ := l.Node("eir1")
	if lists := eir.Common().Settings.Equipment; lists.Verdict("11") != "black" || lists.Verdict("12") != "black" || lists.Verdict("13") != "grey" {
		t.Errorf("the lists are %v", lists.Entries())
	}
	if strings.Contains(l.log.String(), otherKey) {
		t.Error("the log has a key")
	}
}

func TestAChangeThatIsUndoneLeavesNoRow(t *testing.T) {
	path := newPath(t)
	l := start(t, path)
	l.Do("set bob category=test", "set eir1 black=11 unknown=grey", "attach alice a1", "sms alice bob hello")
	if err := l.Disk.Flush(); err != nil {
		t.Fatal(err)
	}
	l.Do("set bob category=ordinary", "set eir1 black=none unknown=white", "attach bob a1")
	l.fails("attach 001019999999999 a1", "unknownSubscriber")
	l.end()
	db, rows := connect(path, "rw"), 0
	defer db.Close() //nolint:errcheck // only read
	err := db.QueryRow("SELECT count(*) FROM (SELECT 1 FROM subscribers UNION ALL SELECT 1 FROM equipment UNION ALL SELECT 1 FROM short_messages)").Scan(&rows)
	if err != nil || rows != 0 {
		t.Errorf("%d rows are left, %v", rows, err)
	}
}

func TestARemovedSubscriberKeepsItsRows(t *testing.T) {
	path := newPath(t)
	play(t, path, "attach bob a1", "set bob network_access=cs")
	without := []string{"  - {" + bobsEntry + "}\n", ""}
	l := start(t, path, without...)
	l.warned("no longer has IMSI 001010000000002", "kept and not served: 1")
	l.fails("attach 001010000000002 a1", "unknownSubscriber")
	l.end()

	l = start(t, path)
	l.shows("hlr1.bob.network_access", "cs", "hlr1.bob.vlr", "vlr1")
	l.end()

	l = start(t, path, without...)
	l.Do("provision robert imsi=001010000000002", "attach robert a1")
	l.shows("hlr1.robert.sqn", "320")
}

func TestTheNetworkFileTakesBackNamesAndNumbers(t *testing.T) {
	path := newPath(t)
	play(t, path, provisionDave, "provision erin imsi=001010000000010 msisdn=99910100010", "set erin zones=3", "set carol msisdn=99910100033",
		"provision frank imsi=999700000000001 provisioned=false")
	l := start(t, path, bobsEntry, `name: dave, imsi: "001010000000002", msisdn: "99910100009"}
  - {name: erin, imsi: "001010000000010", msisdn: "99910100010", network_access: ps}
  - {name: gina, imsi: "001010000000011", msisdn: "99910100033"`)
	l.warned("001010000000009 loses a name", "001010000000009 loses its number", "carol loses its number", "erin was added by a command")
	l.shows("hlr1.dave.imsi", "001010000000002", "hlr1.001010000000009.msisdn", "null", "hlr1.carol.msisdn", "99910100003",
		"hlr1.erin.zones", "[3]", "hlr1.erin.network_access", "ps")
	l.Do("attach 001010000000009 a1")
	l.fails("attach frank a1", l.Try("attach 999700000000002 a1").Outcome)
}

func TestStateFollowsARenamedNodeAndWaitsForARemovedOne(t *testing.T) {
	path := newPath(t)
	play(t, path, provisionDave, "attach dave a1", "sms dave bob hello", "set eir1 black=0101")
	renamed := []string{"hlr1", "register", "smsc1", "centre", "eir1", "EIR1"}
	for range 2 {
		l := start(t, path, renamed...)
		l.warned()
		l.shows("register.dave.sqn", "160", "centre.stored", "1")
		l.end()
	}
	l := start(t, path, "smsc1", "other", "99910000061", "99910000062", "99910000001", "99910000003")
	l.warned("centre is not simulated here, so its rows in short_messages are kept and not used: 1", "IMSI 001010000000009 belongs to hlr1")
	l.shows("other.stored", "0", "hlr1.dave.sqn", "160")
	l.end()

	l = start(t, path)
	l.shows("smsc1.stored", "1")
	l.fails("attach bob a1", "illegalEquipment")
}

func TestDataKeptUnderTheSuperChargerIsOldAfterAStart(t *testing.T) {
	path := newPath(t)
	age := func() []byte {
		l := start(t, path)
		defer l.end()
		l.Do("set hlr1 super_charger=on", "set vlr1 super_charger=on", "attach alice a1")
		home, _ := l.Node("hlr1")
		who, _ := l.Directory.Find("alice")
		return home.(element.HLR).Registration(who, ran.Circuit).Data.SuperChargerSupportedInHLR
	}
	if first := age(); bytes.Equal(first, age()) {
		t.Errorf("the data has the age %x in both processes, though the network file may have changed", first)
	}
}

func TestNoSequenceNumberIsUsedAgainAfterAPowerFailure(t *testing.T) {
	const step = 1 << 25
	path := newPath(t)
	expect := func(boot string, alice, bob int, warnings ...string) {
		t.Helper()
		execute(t, path, "UPDATE host SET boot = "+boot)
		l := start(t, path)
		l.warned(warnings...)
		l.shows("hlr1.alice.sqn", fmt.Sprint(alice), "hlr1.bob.sqn", fmt.Sprint(bob))
		l.Do("attach alice a1") // which takes 160
		l.shows("hlr1.alice.authentication_failures", "0")
		db, marked := connect(path, "ro"), ""
		if err := errors.Join(db.QueryRow("SELECT boot FROM host").Scan(&marked), db.Close()); err != nil || marked != l.file.boot {
			t.Errorf("a file in use has the boot id %q, %v", marked, err)
		}
		l.end()
	}
	play(t, path, "attach alice a1")
	expect("'an earlier one'", step+160, step, "put forward")
	expect("boot", step+320, step)
	expect("'another'", 2*step+480, 2*step, "put forward")
	if runtime.GOOS == "linux" {
		expect("'"+bootID()+"'", 2*step+640, 2*step) // as after a kill
	}
}
