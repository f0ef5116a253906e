package topology

import (
	"cmp"
	"encoding/hex"
	"regexp"
	"slices"
	"strings"

	"coresim/internal/input"
	"coresim/internal/kernel/tree"
	"coresim/internal/stack/auth"
)

// maxShared bounds the table by which rows with the same services share one subscription.
const maxShared = 4096

const opInDoubt = "the column %q may hold OP or OPc; name it op or opc, or say which in a column OP_Type"

var (
	countColumn, imeisvColumn, restrictionColumn = column("count"), column("imeisv"), column("access_restriction")
	kiColumn, opColumn, opcColumn, sqnColumn     = column("ki"), column("op"), column("opc"), column("sqn")
	algorithmColumn, algorithm2GColumn           = column("algorithm"), column("algorithm_2g")
	opTypeColumn, eitherOPColumn                 = column("op_type"), column("op_opc")
	id2GColumn, id3GColumn                       = column("algo_id_2g"), column("algo_id_3g")
	circuitColumn, packetColumn                  = column("nam_cs"), column("nam_ps")
)

var (
	encrypted = regexp.MustCompile(`(?i)(^|[^a-z])(enc|encrypted|(en)?ciphered)([^a-z]|$)`)
	// otherKeys are the columns of 32 hex digits that are known to have no part in authentication.
	otherKeys = regexp.MustCompile(`^(cm|ota|scp\d*|isdr?)?(ki[cdk]|dek|psk|adm|pinadm)|^(ota|scp|gp)|^(rand|smsp|e?id|[ug]uid|md5|hash|checksum|protectionparameterid)$`)
	otherUse  = regexp.MustCompile(`(?i)[(\[].*\b(ota|transport|scp\d*|adm)\b`)
	// separated is a key in equal groups, as a UUID is not, or in Base64.
	separated = regexp.MustCompile(`^([[:xdigit:]]{2}-){15}[[:xdigit:]]{2}$|^([[:xdigit:]]{4}-){7}[[:xdigit:]]{4}$|^([[:xdigit:]]{8}-){3}[[:xdigit:]]{8}$|^[\w+/]{22}==$`)
	eitherOP  = regexp.MustCompile(`(?i)op\s*[(\[]\s*(or\s+)?(op)?c\s*[)\]]|opc\s*[(\[]\s*(or\s+)?op\s*[)\]]`)

	// A vendor may state above the table what holds for the whole batch.
	batchOP        = regexp.MustCompile(`(?im)^[ \t*#]*op(c?)[ _]?(?:key|value)?\s*[:=,;\t]\s*(?:0x)?([[:xdigit:]]{32})\b`)
	batchAlgorithm = regexp.MustCompile(`(?im)^[ \t*#]*[\w /-]{0,20}algo\w*\s*[:=,;\t]\s*(?:comp|xor|tuak)`)
	otherAlgorithm = regexp.MustCompile(`^(comp128v?[123]?|xor([23]g)?|tuak)$`) // as input.Fold has it
)

// rowReader makes ranges of the rows of one file.
type rowReader struct {
	sheet           *input.Sheet
	file            csvDraft
	report          *CSVReport
	defaults, draft rangeDraft
	decimalSQN      bool                     // even where it has twelve digits
	shared          map[string]*Subscription // by the cells that made them
	cells           []byte
	otherOPc        int  // the rows whose OPc does not follow from their OP
	refused         bool // a row would have been read by a guess, which is said once

	// The title has what would make the default wrong.
	titleOP, titleAlgorithm bool
}

func (r *rowReader) checkHeadings() {
	for _, c := range []int{kiColumn, opColumn, opcColumn} {
		for _, heading := range r.sheet.Headings(c) {
			switch {
			case encrypted.MatchString(heading):
				r.sheet.Errorf("the column %q holds encrypted keys; decrypt them into a column named %s", heading, csvColumns.Names[c])
			case otherUse.MatchString(heading):
				r.sheet.Errorf("the column %q may hold a key that is not for authentication; name it %s, or leave it out", heading, csvColumns.Names[c])
			case eitherOP.MatchString(heading) && len(r.sheet.Headings(opTypeColumn)) == 0:
				r.sheet.Errorf(opInDoubt, heading)
			}
		}
	}
	first := func(c int) string { return strings.Join(r.sheet.Headings(c), " ") }
	// Our sim_ki makes a card with a wrong key. In a list of real cards it is a Ki with a prefix.
	realCards := first(opColumn)+first(opcColumn) != "" || strings.HasPrefix(input.Fold(first(column("imsi"))), "sim")
	if card := first(column("sim_ki")); card != "" && first(kiColumn) == "" && realCards {
		r.sheet.Errorf("the column %q would give the card a key that the HLR does not have; name it ki, or add a column ki", card)
	}
	// osmo-hlr and Open5GS keep a sequence number as an integer.
	r.decimalSQN = first(id3GColumn)+first(column("ind_bitlen")) != "" || strings.HasPrefix(first(sqnColumn), "security.")

	r.titleAlgorithm = batchAlgorithm.Match(r.sheet.Title())
	if op, p := batchOP.FindSubmatch(r.sheet.Title()), &r.defaults.profile; op != nil {
		r.titleOP = p.IsOP != (len(op[1]) == 0) || !strings.EqualFold(string(op[2]), hex.EncodeToString(p.Operator[:]))
	}
}

// refusef reports the first row that could only be read by a guess.
func (r *rowReader) refusef(row input.Row, format string, args ...any) {
	if !r.refused {
		r.refused = true
		row.Errorf(format, args...)
	}
}

func (r *rowReader) read(row input.Row) *Range {
	r.draft = r.defaults
	d := &r.draft
	d.line = int32(row.Line())
	row.Cells = slices.DeleteFunc(row.Cells, r.meansOtherwise)
	if v, ok := row.Cell(sqnColumn); ok && r.decimalSQN && len(v.Node.Text) == 12 && v.Node.Text[0] != '0' {
		v.Node.Text = "0" + v.Node.Text
	}

	// A row has its cells in the order of the table: the subscriber's own, the subscription's, and the foreign ones.
	from := func(column int) int {
		i, _ := slices.BinarySearchFunc(row.Cells, column, func(c input.Cell, column int) int { return c.Column - column })
		return i
	}
	shared, foreign := from(len(rangeKeys)-len(subscriptionKeys)), from(len(rangeKeys))
	r.set(row.Cells[:shared])
	hasOP := r.setOperatorKey(row)
	r.setAlgorithms(row)
	r.setSubscription(row, row.Cells[shared:foreign])
	r.checkKeys(row, hasOP)
	return d.finish(row.Value)
}

// meansOtherwise passes over two columns of OpenAirInterface's that have the names of keys: the software version by
// itself, and restrictions as bits, which there bar every access but LTE.
func (r *rowReader) meansOtherwise(c input.Cell) bool {
	if c.Column != imeisvColumn && c.Column != restrictionColumn {
		return false
	}
	digits, isNumber := input.CleanDigits(c.Node.Text)
	if isNumber && len(digits) <= 3 && (c.Column == restrictionColumn || r.sheet.Headings(c.Column)[0] == "imei_sv") {
		r.sheet.Ignore(c.Column)
		return true
	}
	return false
}

func (r *rowReader) set(cells []input.Cell) {
	for _, c := range cells {
		rangeKeys[c.Column].Set(&r.draft, c.Expanded())
	}
}

// setOperatorKey obeys srsRAN's OP_Type, and reports whether the row has OP or OPc.
func (r *rowReader) setOperatorKey(row input.Row) bool {
	op, hasOP := row.Cell(opColumn)
	_, hasOPc := row.Cell(opcColumn)
	kind, typed := row.Cell(opTypeColumn)
	if either, ok := row.Cell(eitherOPColumn); ok && !hasOP && !hasOPc {
		either.Hex(r.draft.profile.Operator[:])
		if hasOP = true; !typed {
			row.Errorf(opInDoubt, r.sheet.Headings(eitherOPColumn)[0])
		}
	}
	if typed && (hasOP || hasOPc) {
		r.draft.profile.IsOP = input.Enum(kind, "op", "opc") == "op"
	} else if hasOP && !hasOPc {
		if heading, found := r.sheet.FindIgnored(func(heading, cell string) bool {
			return strings.EqualFold(cell, "opc") || strings.HasSuffix(input.Fold(heading), "isopc") && slices.Contains([]string{"1", "true", "yes", "y"}, input.Fold(cell))
		}); found {
			r.refusef(row, "the row has an OP, and the unknown column %q says OPc; name that column OP_Type, with op or opc in it", heading)
		}
	}
	if p := &r.draft.profile; hasOP && hasOPc {
		var key auth.Key
		if op.Hex(key[:]); p.IsOP {
			p.Operator = key
		} else if auth.OPc(p.Ki, key) != p.Operator {
			r.otherOPc++
		}
	}
	return hasOP || hasOPc
}

// osmocomAlgorithms are in the order of libosmocore's enum osmo_auth_algo, whose values osmo-hlr stores.
var osmocomAlgorithms = []string{"none", "comp128v1", "comp128v2", "comp128v3", "xor-3g", "milenage", "xor-2g", "tuak"}

func osmocomAlgorithm(row input.Row, column int) (_ auth.Algorithm, _ input.Value, given bool) {
	v, given := row.Cell(column)
	if !given {
		return 0, v, false
	}
	if _, err := v.Node.AsInt(); err == nil {
		v = v.With(osmocomAlgorithms[v.Int(0, len(osmocomAlgorithms)-1)])
	}
	if isNone(v) {
		return 0, v, false
	}
	return readAlgorithm(v), v, true
}

// setAlgorithms takes a card with nothing but an algorithm for GSM as a SIM, and one with both as a USIM.
func (r *rowReader) setAlgorithms(row input.Row) {
	p := &r.draft.profile
	_, named := row.Cell(algorithmColumn)
	umts, _, has3G := osmocomAlgorithm(row, id3GColumn)
	if has3G {
		p.setAlgorithm(umts)
	}
	gsm, v, has2G := osmocomAlgorithm(row, id2GColumn)
	if v2G, ok := row.Cell(algorithm2GColumn); ok && !isNone(v2G) {
		gsm, v, has2G = p.algorithm2G, v2G, true
	}
	switch {
	case !has2G && !has3G && !named:
		r.checkDefaultAlgorithm(row)
	case !has2G:
	case has3G || named:
		p.setAlgorithm2G(v, gsm)
	default:
		p.setAlgorithm(gsm)
		p.USIM = false
	}
}

// checkDefaultAlgorithm refuses a row that would get Milenage, though the file names another algorithm.
func (r *rowReader) checkDefaultAlgorithm(row input.Row) {
	if r.file.givesAlgorithm || r.draft.profile.algorithm != auth.Milenage {
		return
	}
	if heading, found := r.sheet.FindIgnored(func(_, cell string) bool {
		return cell >= "A" && len(cell) <= len("COMP 128 v1") && otherAlgorithm.MatchString(input.Fold(cell)) // most are PINs and keys
	}); found {
		r.refusef(row, `the unknown column %q names an algorithm; name that column algorithm, or give that key beside "csv" in the network file`, heading)
	} else if r.titleAlgorithm {
		r.refusef(row, `the row has no algorithm, and a line above the table names one; give it beside "csv" in the network file`)
	}
}

func (r *rowReader) setSubscription(row input.Row, cells []input.Cell) {
	r.cells = r.cells[:0]
	for _, c := range cells {
		r.cells = append(append(r.cells, 0, byte(c.Column)), c.Node.Text...)
	}
	// osmo-hlr has a switch for each domain.
	off := func(column int) bool { v, ok := row.Cell(column); return ok && !v.Bool() }
	noCircuit, noPacket := off(circuitColumn), off(packetColumn)
	var access NetworkAccess
	switch {
	case noCircuit && noPacket:
		access = "none"
	case noCircuit:
		access = OnlyPacket
	case noPacket:
		access = OnlyCircuit
	}
	r.cells = append(append(r.cells, 0, 0), access...)
	if s := r.shared[string(r.cells)]; s != nil {
		r.draft.profile.Subscription = s
		return
	}
	if noCircuit && noPacket {
		r.draft.profile.subscription().Provisioned = false
	} else if access != "" {
		r.draft.profile.subscription().NetworkAccess = access
	}
	if row.Check(func() { r.set(cells) }) && len(r.shared) < maxShared {
		r.shared[string(r.cells)] = r.draft.profile.Subscription
	}
}

// checkKeys counts a row that lacks a key, and refuses it if that may be in a column that was not understood.
func (r *rowReader) checkKeys(row input.Row, hasOP bool) {
	_, hasKi := row.Cell(kiColumn)
	noOP := !hasOP && r.draft.profile.algorithm == auth.Milenage
	if hasKi && !noOP {
		return
	}
	r.report.DefaultKeys++
	missing := ""
	if !hasKi {
		if r.report.DefaultKi++; !r.file.givesKi {
			missing = "ki"
		}
	}
	if noOP {
		if r.report.DefaultOPc++; !r.file.givesOP {
			missing = cmp.Or(missing, "op or opc")
		}
	}
	if missing == "" {
		return
	}
	if noOP && !r.file.givesOP && r.titleOP {
		r.refusef(row, `the row has no op or opc, and a line above the table has one; give it beside "csv" in the network file`)
	} else if heading, found := r.sheet.FindIgnored(func(heading, cell string) bool {
		return (input.HoldsKey(cell) || separated.MatchString(cell)) && !otherKeys.MatchString(input.Fold(heading))
	}); found {
		r.refusef(row, "the row has no %s, and the unknown column %q holds what looks like a key; name that column ki, op or opc, "+
			`or give the missing key beside "csv" in the network file`, missing, heading)
	}
}

// checkCounts refuses a column that may number the rows as well as make a range of each.
func (r *rowReader) checkCounts(rows []*Range) {
	headings := r.sheet.Headings(countColumn)
	if len(rows) < 2 || len(headings) == 0 || input.Fold(headings[0]) == "rangesize" {
		return
	}
	for i, row := range rows[1:] {
		// Rows may have been taken out of a numbered list, whose cards each have a key.
		if before := rows[i]; !before.numbered || row.Count <= before.Count || row.Count > before.Count+1 && row.Profile.Ki == before.Profile.Ki {
			return
		}
	}
	r.sheet.Errorf("the column %q is ambiguous: it may number the rows, or make each a range of so many subscribers; name it row or range_size", headings[0])
	for _, row := range rows {
		row.Count = 1 // or they would be said to overlap too
	}
}

// dropRepeatedNames lets rows go by their IMSIs where the name is that of a kind of card, as pySim's is.
func (r *rowReader) dropRepeatedNames(rows []*Range) {
	if len(r.sheet.Headings(column("name"))) == 0 {
		return
	}
	first, dropped := make(map[string]*Range, len(rows)), 0
	for _, row := range rows {
		name := tree.FoldName(row.Name)
		if other := first[name]; other == nil || name == "" {
			first[name] = row
			continue
		} else if other.Name != "" {
			other.Name, dropped = "", dropped+1
		}
		row.Name, dropped = "", dropped+1
	}
	if dropped > 0 {
		r.report.Remarks = append(r.report.Remarks, tree.Count(dropped, "row")+" share their names with others, and go by their IMSIs")
	}
}
