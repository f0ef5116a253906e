package auth

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"gopkg.in/yaml.v3"

	"coresim/internal/testkit/judge"
)

// The published test sets (TS 35.207 sets 1 to 5, which TS 35.208 repeats). Given: K, RAND, SQN,
// AMF, OP. Wanted: OPc, f1, f1*, f2, f3, f4, f5, f5*.
var testSets = []struct{ given, want string }{
	{
		"465b5ce8b199b49faa5f0a2ee238a6bc 23553cbe9637a89d218ae64dae47bf35 ff9bb4d0b607 b9b9 cdc202d5123e20f62b6d676ac72cb318",
		"cd63cb71954a9f4e48a5994e37a02baf 4a9ffac354dfafb3 01cfaf9ec4e871e9 a54211d5e3ba50bf b40ba9a3c58b2a05bbf0d987b21bf8cb f769bcd751044604127672711c6d3441 aa689c648370 451e8beca43b",
	}, {
		"0396eb317b6d1c36f19c1c84cd6ffd16 c00d603103dcee52c4478119494202e8 fd8eef40df7d af17 ff53bade17df5d4e793073ce9d7579fa",
		"53c15671c60a4b731c55b4a441c0bde2 5df5b31807e258b0 a8c016e51ef4a343 d3a628ed988620f0 58c433ff7a7082acd424220f2b67c556 21a8c1f929702adb3e738488b9f5c5da c47783995f72 30f1197061c1",
	}, {
		"fec86ba6eb707ed08905757b1bb44b8f 9f7c8d021accf4db213ccff0c7f71a6a 9d0277595ffc 725c dbc59adcb6f9a0ef735477b7fadf8374",
		"1006020f0a478bf6b699f15c062e42b3 9cabc3e99baf7281 95814ba2b3044324 8011c48c0c214ed2 5dbdbb2954e8f3cde665b046179a5098 59a92d3b476a0443487055cf88b2307b 33484dc2136b deacdd848cc6",
	}, {
		"9e5944aea94b81165c82fbf9f32db751 ce83dbc54ac0274a157c17f80d017bd6 0b604a81eca8 9e09 223014c5806694c007ca1eeef57f004f",
		"a64a507ae1a2a98bb88eb4210135dc87 74a58220cba84c49 ac2cc74a96871837 f365cd683cd92e96 e203edb3971574f5a94b0d61b816345d 0c4524adeac041c4dd830d20854fc46b f0b9c08ad02e 6085a86c6f63",
	}, {
		"4ab1deb05ca6ceb051fc98e77d026a84 74b0cd6031a1c8339b2b6ce2b8c4a186 e880a1b580b6 9f07 2d16c5cd1fdf6b22383584e3bef2a8d8",
		"dcf07cbd51855290b92a07a9891e523e 49e785dd12626ef2 9e85790336bb3fa2 5860fc1bce351e7e 7657766b373d1c2138f307e3de9242f9 1c42e960d89b8fa99f2744e0708ccb53 31e11a609118 fe2555e54aa9",
	},
}

func withMilenage(k, opc Key) *Functions { return NewFunctions(Secrets{Ki: k, OPc: opc}) }

func TestPublishedSets(t *testing.T) {
	for i, set := range testSets {
		var k, challenge, amf, op []byte
		var sqn SQN
		if _, err := fmt.Sscanf(set.given, "%x %x %x %x %x", &k, &challenge, &sqn, &amf, &op); err != nil {
			t.Fatal(err)
		}
		opc := OPc(Key(k), Key(op))
		m := withMilenage(Key(k), opc)
		temp := m.umts.temp(RAND(challenge))
		macA, macS := m.umts.f1(temp, sqn, AMF(amf))
		_, ak := m.umts.f2f5(temp)
		q := m.Quintuplet(RAND(challenge), sqn, AMF(amf))
		got := fmt.Sprintf("%x %016x %016x %x %x %x %012x %012x", opc[:], macA, macS, q.XRES.Octets(), q.CK[:], q.IK[:], ak, m.umts.f5star(temp))
		if got != set.want {
			t.Errorf("set %d:\n got %s\nwant %s", i+1, got, set.want)
		}
	}
}

// aucGen runs osmo-auc-gen and returns the values that it prints, by name.
func aucGen(t *testing.T, args ...string) map[string]string {
	t.Helper()
	out, err := exec.Command(judge.Tool(t, "osmo-auc-gen"), args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	values := map[string]string{}
	for line := range strings.Lines(string(out)) {
		name, value, _ := strings.Cut(line, ":")
		values[name] = strings.TrimSpace(value)
	}
	return values
}

func TestAgainstOsmocom(t *testing.T) {
	random, h := rand.New(rand.NewPCG(1, 2)), hex.EncodeToString
	octets := func() [16]byte { return block{random.Uint64(), random.Uint64()}.octets() }
	for range 12 {
		k, op, challenge := Key(octets()), Key(octets()), RAND(octets())
		sqn, amf := SQN(random.Uint64N(1<<47)), AMF{byte(random.Uint32()), byte(random.Uint32())}
		m := withMilenage(k, OPc(k, op))
		args := []string{"-3", "-a", "milenage", "-k", h(k[:]), "-O", h(op[:]), "-r", h(challenge[:]), "-f", h(amf[:])}
		compare := func(theirs map[string]string, q Quintuplet) {
			t.Helper()
			triplet := m.Triplet(challenge)
			for name, ours := range map[string][]byte{
				"AUTN": q.AUTN[:], "RES": q.XRES.Octets(), "CK": q.CK[:], "IK": q.IK[:], "SRES": triplet.SRES[:], "Kc": triplet.Kc[:],
			} {
				if h(ours) != theirs[name] {
					t.Errorf("%v: %s is %x, want %s", args, name, ours, theirs[name])
				}
			}
		}
		q := m.Quintuplet(challenge, sqn, amf)
		compare(aucGen(t, append(args, "-s", fmt.Sprint(sqn))...), q)

		ahead := sqn + 100_000
		card := NewUSIM(ahead)
		refusal := card.Authenticate(m, challenge, q.AUTN)
		theirs := aucGen(t, append(args, "-A", h(refusal.AUTS[:]), "-i", "1")...)
		reported, ok := m.CheckAUTS(challenge, refusal.AUTS)
		if want := strconv.FormatUint(uint64(ahead), 10); refusal.Outcome != SynchFailure || !ok || reported != ahead || theirs["SQN.MS"] != want {
			t.Fatalf("%v: we read %d (%v) and they read %q from the AUTS, want %s", refusal.Outcome, reported, ok, theirs["SQN.MS"], want)
		}
		q = m.Quintuplet(challenge, sqn.Resynchronised(reported).Next(INDPacket), amf)
		compare(theirs, q)
		if got, want := card.Authenticate(m, challenge, q.AUTN), (Response{Outcome: Accepted, RES: q.XRES, CK: q.CK, IK: q.IK}); got != want {
			t.Errorf("after resynchronisation: %+v, want %+v", got, want)
		}
	}
}

func TestTripletsAgainstOsmocom(t *testing.T) {
	random, h := rand.New(rand.NewPCG(3, 4)), hex.EncodeToString
	octets := func() [16]byte { return block{random.Uint64(), random.Uint64()}.octets() }
	for _, algorithm := range []Algorithm{COMP128v1, COMP128v2, COMP128v3} {
		for range 8 {
			k, challenge := Key(octets()), RAND(octets())
			ours := NewFunctions(Secrets{Ki: k, Algorithm: algorithm, GSM: algorithm}).Triplet(challenge)
			theirs := aucGen(t, "-2", "-a", algorithm.String(), "-k", h(k[:]), "-r", h(challenge[:]))
			if h(ours.SRES[:]) != theirs["SRES"] || h(ours.Kc[:]) != theirs["Kc"] {
				t.Errorf("%v: %x and %x, want %v", algorithm, ours.SRES, ours.Kc[:], theirs)
			}
		}
	}
}

// Debian's osmo-auc-gen is older than this algorithm.
func TestXOR2G(t *testing.T) {
	k, challenge := Key{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13}, RAND{0xf0, 4: 0x50, 11: 0xc0}
	got := NewFunctions(Secrets{Ki: k, Algorithm: XOR2G, GSM: XOR2G}).Triplet(challenge)
	if got != (Triplet{challenge, SRES{0xf1, 2, 3, 4}, Kc{0x55, 6, 7, 8, 9, 10, 11, 0xcc}}) {
		t.Errorf("%x and %x", got.SRES, got.Kc[:])
	}
}

func TestXOR3GAgainstOsmocom(t *testing.T) {
	h, k, challenge := hex.EncodeToString, Key(block{0x465b5ce8b199b49f, 0xaa5f0a2ee238a6bc}.octets()), RAND{1, 2, 3, 9: 7, 15: 9}
	f := NewFunctions(Secrets{Ki: k, Algorithm: XOR3G, GSM: XOR3G})
	args := []string{"-3", "-a", "xor", "-k", h(k[:]), "-r", h(challenge[:]), "-f", "9001"}
	if help, _ := exec.Command(judge.Tool(t, "osmo-auc-gen"), "-h").CombinedOutput(); bytes.Contains(help, []byte("XOR-3G")) {
		args[2] = "xor-3g"
	}
	theirs := aucGen(t, append(args, "-s", "123456")...)
	sqn, _ := strconv.ParseUint(theirs["SQN"], 10, 64) // it steps back from the one that it is given
	q, triplet := f.Quintuplet(challenge, SQN(sqn), AMF{0x90, 1}), f.Triplet(challenge)
	for name, ours := range map[string][]byte{
		"AUTN": q.AUTN[:], "RES": q.XRES.Octets(), "CK": q.CK[:], "IK": q.IK[:], "SRES": triplet.SRES[:], "Kc": triplet.Kc[:],
	} {
		if h(ours) != theirs[name] {
			t.Errorf("%s is %x, want %s", name, ours, theirs[name])
		}
	}
	card := NewUSIM(1 << 20)
	auts := card.Authenticate(f, challenge, q.AUTN).AUTS
	ours, ok := f.CheckAUTS(challenge, auts)
	if theirs := aucGen(t, append(args, "-A", h(auts[:]))...); !ok || ours != 1<<20 || theirs["SQN.MS"] != "1048576" {
		t.Errorf("we read %d (%v) and they read %q from the AUTS", ours, ok, theirs["SQN.MS"])
	}
}

func TestEveryBitIsChecked(t *testing.T) {
	m := withMilenage(Key{1}, Key{2})
	q := m.Quintuplet(RAND{3}, 64, AMF{})
	var card USIM
	for bit := range 128 {
		autn := q.AUTN
		autn[bit/8] ^= 1 << (bit % 8)
		if got := card.Authenticate(m, q.RAND, autn); got != (Response{Outcome: MACFailure}) || card != (USIM{}) {
			t.Errorf("AUTN with bit %d changed: %+v", bit, got)
		}
	}
	if got := card.Authenticate(withMilenage(Key{9}, Key{2}), q.RAND, q.AUTN).Outcome; got != MACFailure {
		t.Errorf("with another key: %v", got)
	}
	for bit := range 112 {
		auts := m.auts(m.umts.temp(q.RAND), 64)
		auts[bit/8] ^= 1 << (bit % 8)
		if _, ok := m.CheckAUTS(q.RAND, auts); ok {
			t.Errorf("AUTS with bit %d changed was believed", bit)
		}
	}
}

func TestFreshness(t *testing.T) {
	m := withMilenage(Key{1}, Key{2})
	var card USIM
	use := func(want Outcome, numbers ...SQN) {
		t.Helper()
		for _, sqn := range numbers {
			if got := card.Authenticate(m, RAND{}, m.Quintuplet(RAND{}, sqn, AMF{}).AUTN).Outcome; got != want {
				t.Fatalf("SEQ %d, IND %d: %v, want %v", sqn.seq(), sqn&indMask, got, want)
			}
		}
	}
	var counter SQN
	batch := func(ind IND) (numbers []SQN) {
		for range 5 {
			counter = counter.Next(ind)
			numbers = append(numbers, counter)
		}
		return numbers
	}

	vlr := batch(INDCircuit)
	use(Accepted, vlr[3], vlr[0])
	for range 100 { // the SGSN runs far ahead while the VLR holds its vectors
		use(Accepted, batch(INDPacket)...)
	}
	use(Accepted, vlr[4], vlr[2], vlr[1])
	use(SynchFailure, vlr...)

	stale := batch(INDCircuit)
	for range 4 {
		use(Accepted, batch(INDCircuit)...)
	}
	use(SynchFailure, stale[0])

	for range 100 { // a centre that knows nothing of IND, and counts by one
		counter++
		use(Accepted, counter)
		use(SynchFailure, counter)
	}
	if card.SQN() != counter {
		t.Errorf("the card is at %d, want %d", card.SQN(), counter)
	}
}

func TestResynchronised(t *testing.T) {
	for _, c := range []struct{ centre, usim, want SQN }{
		{32, 3200, 3200},
		{3200, 32, 3200},
		{1 << 40, 32, 32}, // too far ahead for a real card
	} {
		if got := c.centre.Resynchronised(c.usim); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}

func TestKeysAreNeverShown(t *testing.T) {
	show := func(k Key) string {
		var out bytes.Buffer
		m := withMilenage(k, k)
		for _, v := range []any{k, &k, Quintuplet{CK: k, IK: k}, Triplet{Kc: Kc(k[:8])}, Response{CK: k}, m, *m} {
			for _, verb := range []string{"%v", "%+v", "%#v", "%s", "%x", "%d", "%q"} {
				fmt.Fprintf(&out, verb, v)
			}
			if err := json.NewEncoder(&out).Encode(v); err != nil {
				t.Fatal(err)
			}
			if err := yaml.NewEncoder(&out).Encode(v); err != nil {
				t.Fatal(err)
			}
			out.WriteString(slog.AnyValue(v).String())
		}
		return out.String() + k.String() + k.GoString()
	}
	if a, b := show(Key{1, 2, 3}), show(Key{4, 5, 6}); a != b {
		t.Errorf("the output depends on the key:\n%s\n%s", a, b)
	}
}

func fiveVectors(m *Functions, vectors *[5]Quintuplet) {
	var sqn SQN
	for i := range vectors {
		sqn = sqn.Next(INDCircuit)
		vectors[i] = m.Quintuplet(RAND{byte(i)}, sqn, AMF{})
	}
}

func TestNoAllocation(t *testing.T) {
	m := withMilenage(Key{1}, Key{2})
	if n := testing.AllocsPerRun(10, func() {
		var vectors [5]Quintuplet
		var card USIM
		fiveVectors(m, &vectors)
		card.Authenticate(m, vectors[0].RAND, vectors[0].AUTN)
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func BenchmarkFiveVectors(b *testing.B) {
	m := withMilenage(Key{1}, Key{2})
	var vectors [5]Quintuplet
	b.ReportAllocs()
	for b.Loop() {
		fiveVectors(m, &vectors)
	}
}

func BenchmarkNewFunctions(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		withMilenage(Key{1}, Key{2})
	}
}
