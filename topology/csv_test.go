package topology

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

// In these tests $I, $N, $K, $O and $C are an IMSI, an MSISDN, and Ki, OP and OPc of TS 35.208's first set.
var cardValues = strings.NewReplacer("$I", "001010000000101", "$N", "99910100101", "$K", testKi, "$O", testOP, "$C", testOPc,
	"$Z", strings.Repeat("0", 32))

func readCards(entry, text string) string {
	n, err := parseWith(base+"subscribers: [{csv: s.csv"+cardValues.Replace(entry)+"}]", cardValues.Replace(text))
	if err != nil {
		return strings.ReplaceAll(err.Error(), "s.csv:", "")
	}
	var cards []string
	for _, r := range n.Ranges {
		p, s := r.Profile, r.Profile.NetworkSecrets()
		card := strings.Fields(fmt.Sprintf("%s %s %s %s", r.Name, r.At(0).IMSI(), r.At(0).MSISDN(), keys(s.Ki, s.OPc)))
		add := func(unusual bool, value any) {
			if unusual {
				card = append(card, fmt.Sprint(value))
			}
		}
		add(s.Algorithm != 0, s.Algorithm)
		add(s.GSM != s.Algorithm, "gsm="+s.GSM.String())
		add(!p.USIM, "sim")
		add(p.AMF[0] != 0, fmt.Sprintf("amf=%x", p.AMF[:]))
		add(p.SQN != 0, fmt.Sprint("sqn=", p.SQN))
		add(p.NetworkAccess != PacketAndCircuit, p.NetworkAccess)
		add(p.Restricted != 0 || !p.Provisioned, "barred")
		add(r.Count > 1, fmt.Sprint("x", r.Count))
		cards = append(cards, strings.Join(card, " "))
	}
	return strings.Join(cards, "; ")
}

const ambiguousCount = `1: the column "Count" is ambiguous: it may number the rows, or make each a range of so many subscribers; name it row or range_size`

func TestSampleSubscriberFiles(t *testing.T) {
	for name, want := range map[string]string{
		"osmo-hlr.csv":    "$I $N $K $C",
		"srsran.csv":      "ue1 $I $K $C",
		"open5gs.csv":     "$I $K $C amf=8000",
		"comp128.csv":     "$I $N $K $Z comp128v1 sim",
		"row-numbers.csv": ambiguousCount,
		"sql-nulls.csv":   "$I $N $K $C",
		"sim-vendor.out":  "$I $K $C",
	} {
		text, err := os.ReadFile("testdata/subscribers/" + name)
		if err != nil {
			t.Fatal(err)
		}
		equal(t, name, readCards("", string(text)), cardValues.Replace(want))
	}
}

func TestOtherProgramsFiles(t *testing.T) {
	const (
		osmo    = "imsi|nam_cs|nam_ps|algo_id_2g|ki|algo_id_3g|k|op|opc|sqn\n"
		srsRAN  = "#\n# Kept in the following format: \"Name,Auth,IMSI,Key,OP_Type,OP/OPc,AMF,SQN,QCI,IP_alloc\"  \n# IMSI:     The IMSI, in digits\n"
		beside  = ` beside "csv" in the network file`
		unknown = ` holds what looks like a key; name that column ki, op or opc, or give the missing key` + beside
	)
	for _, c := range []struct{ name, entry, text, want string }{
		{"osmo-hlr, both generations", "", osmo + "$I|1|0|3|$K|5|$K|$O||123456789012", "$I $K $C gsm=comp128v3 sqn=123456789012 cs"},
		{"osmo-hlr, XOR", "", osmo + "$I|0|1|||4|$K|||0", "$I $K $Z xor-3g ps"},
		{"osmo-hlr, XOR in a SIM", "", osmo + "$I|0|0|4|$K|||||", "$I $K $Z xor-3g sim barred"},
		{"osmo-hlr, XOR-2G", ", op: $O", osmo + "$I|1|1|6|$K|||||", "$I $K $C xor-2g sim"},
		{"osmo-hlr, two keys", "", osmo + "$I|1|1|1|$O|5|$K||$C|0", `2: the columns "ki" and "k" both give the ki, and differ; rename the one that is not meant`},
		{"osmo-hlr, a damaged key", "", osmo + "$I|1|1|||5|465b||$C|0", "2: ki: expected 32 hex digits, found 4 characters"},
		{"osmo-hlr, TUAK", "", osmo + "$I|1|1|||7|$K||$C|0", "2: algo_id_3g: TUAK is not supported; the algorithms are milenage, xor-3g, xor-2g, comp128v1, comp128v2, comp128v3"},
		{"sqlite3 -column", "", "imsi             msisdn  k\n---------------  ------  ---\n$I          $K\n", "$I $K $Z"},
		{"sqlite3 -box", "", "┌──┬──┐\n│ imsi │ k │\n├──┼──┤\n│ $I │ $K │\n└──┴──┘\n", "$I $K $Z"},
		{"sqlite3 -quote", "", "'imsi','k','op'\n'$I',X'$K',NULL", "$I $K $Z"},
		{"an SQL dump", "", "CREATE TABLE users (imsi, ki);\n", " this is an SQL dump; load it into a database, and export its subscribers as CSV with a header"},
		{"srsRAN", "", srsRAN + "ue1,xor,$I,$K,op,$O,9001,000000001234,7,dynamic", "ue1 $I $K $C xor-3g amf=9001 sqn=4660"},
		{"srsRAN without its comments", "", "ue1,mil,$I,$K,opc,$C,8000,000000000000,7,dynamic", "ue1 $I $K $C amf=8000"},
		{"OP or OPc", "", "imsi,ki,OP/OPc\n$I,$K,$C", `2: the column "OP/OPc" may hold OP or OPc; name it op or opc, or say which in a column OP_Type`},
		{
			"mongoexport as CSV", "", "imsi,msisdn,imeisv,security.k,security.op,security.opc,security.sqn,slice.0.session.0.name\n" +
				`$I,"[""$N""]",[],465B5CE8 B199B49F AA5F0A2E E238A6BC,,$C,100000000000,internet`, "$I $N $K $C sqn=100000000000",
		},
		{
			"mongoexport as JSON", "", `{"_id":{"$oid":"5f"},"imsi":"$I","msisdn":["$N"],"security":{"k":"$K","op":"$O","opc":null,"sqn":{"$numberLong":"97"}}}`,
			"$I $N $K $C sqn=97",
		},
		{"two numbers", "", "imsi;msisdn\n$I;[\"$N\",\"999101\"]", "2: msisdn: expected 3 to 15 digits, found a list"},
		{
			"OpenAirInterface's HSS", "", "+--+--+\n| imsi | imei_sv | access_restriction | hex(`key`) | sqn | rand | OPc |\n+--+--+\n" +
				"| $I | 01 | 47 | $K | 00000000000000000351 | 0x$O | 0x$C |\n+--+--+\n1 row in set (0.00 sec)\n", "$I $K $C sqn=351",
		},
		{
			"OpenAirInterface's UDR", "", "ueid\tencPermanentKey\tprotectionParameterId\tsequenceNumber\talgorithmId\tencOpcKey\tencTopcKey\tsupi\n" +
				"$I\t$K\t$K\t{\"sqn\": \"000000000020\", \"sqnScheme\": \"NON_TIME_BASED\"}\tmilenage\t$C\t\\N\timsi-$I", "$I $K $C sqn=32",
		},
		{"Magma", "", "Name,IMSI,Auth Key,Auth OPC,Service\nann,IMSI$I,$K,$C,ACTIVE", "ann $I $K $C"},
		{"Magma's upload", "", "ann,IMSI$I,$K,$C,ACTIVE,default,internet", "ann $I $K $C"},
		{"prefixes", "", "subscriber_imsi,lte_auth_key,lte.auth_opc,auth_algo\n$I,$K,$C,MILENAGE", "$I $K $C"},
		{"a prefix that makes one of our keys", "", "sim_imsi,sim_ki\n$I,$K", `1: the column "sim_ki" would give the card a key that the HLR does not have; name it ki, or add a column ki`},
		{
			"pySim", "", "Magic,8988211000000000011,1,1,$I,ffe1,$K,$C\nMagic,8988211000000000012,1,1,001010000000102,ffe1,$K,None",
			"$I $K $C; 001010000000102 $K $Z",
		},
		{"a vendor's other keys", "", "*HEADER\nVar_Out: IMSI/KI/KIC1/KID1\n*\n$I\t$K\t$O\t$O\n*END", "$I $K $Z"},
		{"a vendor's long header", "", "var_out: IMSI/\n  KI/OPC/\n$I $K $C", "$I $K $C"},
		{"a vendor's commas", "", "var_out:IMSI/KI/OPC\n$I,$K,$C\nTotal: 1", "$I $K $C"},
		{"encrypted keys", "", "IMSI,Ki (encrypted)\n$I,$K", `1: the column "Ki (encrypted)" holds encrypted keys; decrypt them into a column named ki`},
		{"an unknown Ki", "", "imsi,transport_key\n$I,$K", `2: the row has no ki, and the unknown column "transport_key"` + unknown},
		{"an unknown OPc", "", "imsi,ki,c\n$I,$K,0x$C", `2: the row has no op or opc, and the unknown column "c"` + unknown},
		{"an unknown key that is not needed", ", op: $O", "imsi,ki,c\n$I,$K,$K", "$I $K $C"},
		{"the key of a row", "", "Key,IMSI,Ki,Auth\n7,$I,$K,yes", "$I $K $Z"},
		{"an algorithm by name", "", "imsi,ki,algo\n$I,$K,COMP128-2", "$I $K $Z comp128v2 sim"},
		{"no version", "", "imsi,algo\n$I,comp128", "2: algorithm: COMP128 has three versions; write comp128v1, comp128v2 or comp128v3"},
		{"a USIM without UMTS", "", "imsi,algo,sim\n$I,xor-2g,usim", "2: sim: a USIM cannot have the algorithm xor-2g alone; give that as algorithm_2g"},
		{"an algorithm with a prefix", "", "subscriber.imsi,auc_2g.algo_id_2g,auc_2g.ki\n$I,1,$K", "$I $K $Z comp128v1 sim"},
		{"OP_Type with a prefix", "", "ue.imsi,ue.k,ue.op_type,ue.op\n$I,$K,opc,$C", "$I $K $C"},
		{"OP_Type by another name", "", "imsi,k,Type,op\n$I,$K,OPc,$C", `2: the row has an OP, and the unknown column "Type" says OPc; name that column OP_Type, with op or opc in it`},
		{"OP_Type as a flag", "", "imsi,k,op_is_opc,op\n$I,$K,TRUE,$C", `2: the row has an OP, and the unknown column "op_is_opc" says OPc; name that column OP_Type, with op or opc in it`},
		{"a key for another use", "", "imsi,Key (OTA)\n$I,$K", `1: the column "Key (OTA)" may hold a key that is not for authentication; name it ki, or leave it out`},
		{"an unknown key in groups", "", "imsi,secret\n$I,465b5ce8-b199b49f-aa5f0a2e-e238a6bc", `2: the row has no ki, and the unknown column "secret"` + unknown},
		{"an unknown key in base64", "", "imsi,secret\n$I,Rltc6LGZtJ+qXwou4jimvA==", `2: the row has no ki, and the unknown column "secret"` + unknown},
		{"OP(c)", "", "imsi,k,OP(c)\n$I,$K,$C", `1: the column "OP(c)" may hold OP or OPc; name it op or opc, or say which in a column OP_Type`},
		{"an algorithm in an unknown column", "", "imsi,ki,Auth Type\n$I,$K,COMP128-1", `2: the unknown column "Auth Type" names an algorithm; name that column algorithm, or give that key` + beside},
		{"that algorithm beside csv", ", algorithm: comp128v1", "imsi,ki,Auth Type\n$I,$K,COMP128-1", "$I $K $Z comp128v1 sim"},
		{"an algorithm for the batch", "", "Algorithm: COMP128-1\nvar_out: IMSI/KI\n$I $K", "3: the row has no algorithm, and a line above the table names one; give it" + beside},
		{"an OP for the batch", "", "OP: $O\nvar_out: IMSI/KI\n$I $K", "3: the row has no op or opc, and a line above the table has one; give it" + beside},
		{"that OP beside csv", ", op: $O", "OP: $O\nvar_out: IMSI/KI\n$I $K", "$I $K $C"},
		{"var_out without the IMSI", "", "IMSI: $I\nSer_nb: 8988211000000000011\nvar_out: KI/OPC\n$I $K $C", "3: var_out does not name imsi; write the names of all the columns into that line, in the order of the rows"},
		{"keys in base64", "", "sid,lte.auth_key,lte.auth_opc\nIMSI$I,Rltc6LGZtJ+qXwou4jimvA==,zWPLcZVKn05IpZlON6Arrw==", "$I $K $C"},
		{"a repeated header", "", "imsi,ki,opc\nimsi,ki,opc\n$I,$K,$C", "$I $K $C"},
		{"a second table", "", "imsi,ki,opc\nimsi,ki,op\n$I,$K,$O", "2: this header has other columns than the first; put each table in a file of its own"},
		{"ranges", "", "imsi,count\n$I,10\n001010000000201,50", "$I $Z $Z x10; 001010000000201 $Z $Z x50"},
		{"ranges that look like row numbers", "", "imsi,range_size\n$I,1\n001010000000201,2", "$I $Z $Z; 001010000000201 $Z $Z x2"},
		{"row numbers with a gap", "", "Count,imsi,ki\n1,$I,$K\n5,001010000000102,$O", ambiguousCount},
	} {
		equal(t, c.name, readCards(c.entry, c.text), cardValues.Replace(c.want))
	}
}

func TestAnOPcThatDoesNotFollowFromOPIsNoted(t *testing.T) {
	report, err := ReportCSV("s.csv", []byte(cardValues.Replace("imsi,ki,op,opc\n$I,$K,$O,$C\n001010000000102,$K,$O,$Z")), nil)
	equal(t, "remarks", fmt.Sprint(report.Remarks, err), "[in 1 row OPc does not follow from Ki and OP; OPc is used] <nil>")
}
