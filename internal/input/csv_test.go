package input

import (
	"fmt"
	"iter"
	"strings"
	"testing"
)

var testColumns = Columns{
	Names: []string{"imsi", "msisdn", "ki"}, Required: "imsi",
	Aliases: map[string]string{"phone": "msisdn", "mobile": "msisdn"},
	Traps:   map[string]Trap{"eki": {Unless: "ki", Reason: "is encrypted"}},
}

func rowsOf(p *Problems, text string) iter.Seq[Row] {
	if s := p.Sheet([]byte(text), testColumns); s != nil {
		return s.Rows()
	}
	return func(func(Row) bool) {}
}

func readTable(text string) string {
	p := Problems{File: "f"}
	var rows []string
	for row := range rowsOf(&p, text) {
		rows = append(rows, fmt.Sprint(row.Line(), row.Node.Flow()))
	}
	if err := p.Err(); err != nil {
		return err.Error()
	}
	return strings.Join(rows, " ")
}

func TestCSV(t *testing.T) {
	for _, c := range [][2]string{
		{"imsi,msisdn\n001,2\n003,\n", "2{imsi: 001, msisdn: 2} 3{imsi: 003}"},
		{"sep=;\r\nIMSI\r\n\r\nPIN;Phone; IMSI (15 digits)\r\n1,5;2;001\r\n;;\r\n\r\n;4;003", "5{imsi: 001, msisdn: 2} 8{imsi: 003, msisdn: 4}"},
		{"note\tki\timsi\n\t\t001\n", "2{imsi: 001}"},
		{"imsi;note\n001;a,b\n", "2{imsi: 001}"},
		{"imsi,phone,msisdn\n001,1,2\n", "2{imsi: 001, msisdn: 2}"},
		{"imsi,msisdn,ki\n=\"001\",'002,3.0\n", "2{imsi: 001, msisdn: 002, ki: 3}"},
		{"imsi,note\n001,\"two\nlines\"\n# remark\nimsi,note\n002,5\" screen\n", "2{imsi: 001} 6{imsi: 002}"},
		{"#,imsi\n#1,001\n", "2{imsi: 001}"},
		{"imsi\n#N/A\n#REF!\n#DIV/0!\n#note\n####\n", `2{imsi: "#N/A"} 3{imsi: "#REF!"} 4{imsi: "#DIV/0!"}`},
		{"imsi,note\n001,\"open\n002,x\n", "f:2: a quote is not closed"},
		{"imsi,note\n001,a,b\n", "f:2: the row has 3 cells and the header 2; put a cell that holds ',' in quotes"},
		{"imsi,note\n,a\n", "f:2: the row has no imsi"},
		{"001,2\n", "f:1: there is no header: no row among the first 100 has a column named imsi"},
		{"imsi,phone,mobile\n001,1,\n002,,2\n003,3,3", "2{imsi: 001, msisdn: 1} 3{imsi: 002, msisdn: 2} 4{imsi: 003, msisdn: 3}"},
		{"imsi,phone,mobile\n001,1,2", `f:2: the columns "phone" and "mobile" both give the msisdn, and differ; rename the one that is not meant`},
		{"# was: imsi,msisdn,ki\nki,imsi\n1,001", "3{imsi: 001, ki: 1}"},
		{"ki,imsi\n# was: imsi,msisdn,ki\n1,001", "3{imsi: 001, ki: 1}"},
		{"IMSI and Ki of batch 1234567\nIMSI\n001001", "3{imsi: 001001}"},
		{"Our IMSI and Ki list\n\nKi  IMSI\n1   001001\nTotal: 1", "4{imsi: 001001, ki: 1}"},
		{"imsi ki\n001001 1\n001002", "f:3: the row has 1 cell and the header 2; where spaces separate them, no cell may be empty or hold a space"},
		{"note,imsi\nTotal,001001\nTotal,1\nSum,\n(1 row)", "2{imsi: 001001}"},
		{"[{\"imsi\": \"001\"},\n {\"ki\": 1, \"imsi\": 2}]", "1{imsi: 001} 2{imsi: 2, ki: 1}"},
		{"{\"imsi\": \"001\"}\n{\"imsi\": ", "f:2: this is not a whole JSON object"},
		{"imsi,msidsn\n", `f:1: unknown column "msidsn"; did you mean "msisdn"?`},
		{"imsi,eKI\n", `f:1: the column "eKI" is encrypted`},
		{"imsi\n" + strings.Repeat(",", 2*maxRowSize), "f:2: the row is longer than the limit of 1 MiB; is a quote left open?"},
	} {
		if got := readTable(c[0]); got != c[1] {
			t.Errorf("%.60q:\n got %s\nwant %s", c[0], got, c[1])
		}
	}
}

func FuzzCSV(f *testing.F) {
	f.Add("title\nimsi;phone\n=\"001\";\"a\nb\"\n\n002;'3\n")
	f.Fuzz(func(t *testing.T, text string) {
		var p Problems
		last := 0
		for row := range rowsOf(&p, text) {
			if row.Line() < last || row.Cells[0].Name() != "imsi" {
				t.Fatalf("after line %d: line %d, %s", last, row.Line(), row.Node.Flow())
			}
			last = row.Line()
		}
	})
}
