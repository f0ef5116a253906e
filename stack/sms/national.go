package sms

import (
	"fmt"
	"slices"
	"strings"
)

// The elements that name a language's tables (9.2.3.24.15 and 9.2.3.24.16).
const (
	elementSingleShift  ElementID = 0x24
	elementLockingShift ElementID = 0x25
)

// table has a character for each septet, or 0 where there is none.
type table = [128]rune

// language is a national language of TS 23.038, annex A. Its locking table replaces the default alphabet, and
// its single table the extension of that.
type language struct {
	name            string
	locking, single *table
}

// languages is by national language identifier (TS 23.038, 6.2.1.2.4). Where the standard misprints a character
// as one of another script, or repeats one, the tables have the character that its place calls for.
var languages = [...]language{
	{"default", &basic, &extension},
	{
		"Turkish",
		amend(basic, "\x04€\x07ı\x0bĞ\x0cğ\x1cŞ\x1dş@İ`ç"),
		amend(extension, "GĞIİSŞcçgğiısş"),
	},
	{"Spanish", &basic, amend(extension, "\x09çAÁIÍOÓUÚaáiíoóuú")},
	{
		"Portuguese",
		amend(basic, "\x04ê\x06ú\x07í\x08ó\x09ç\x0bÔ\x0cô\x0eÁ\x0fá\x12ª\x13Ç\x14À\x15∞\x16^\x17\\\x18€\x19Ó\x1a|\x1cÂ\x1dâ\x1eÊ$º@Í[Ã\\Õ]Ú`~{ã|õ}`"),
		amend(extension, "\x05ê\x09ç\x0bÔ\x0cô\x0eÁ\x0fá\x12Φ\x13Γ\x15Ω\x16Π\x17Ψ\x18Σ\x19Θ\x1fÊAÀIÍOÓUÚ[Ã\\ÕaÂiíoóuú{ã|õ\x7fâ"),
	},
	{
		"Bengali",
		indicLocking(0x0980, "\x0d\x0e\x11\x12\x29\x31\x33\x34\x35\x45\x46\x49\x4a", "\x4e\x57\x5c\x5d\x70\x71"),
		framed(singleFrame, inBlock(0x0980, indicDigits+"\x5f\x60\x61\x62\x63\x72\x73\x74\x75\x76\x77\x78\x79\x7a")),
	},
	{"Gujarati", indicLocking(0x0a80, "\x0e\x12\x29\x31\x34\x46\x4a", "\x50\x60\x61\x62\x63\x71"), indicSingle(0x0a80, dandas, "")},
	{
		"Hindi",
		indicLocking(0x0900, "", "\x50\x72\x7b\x7c\x7e\x7f"),
		indicSingle(0x0900, dandas, "\x51\x52\x53\x54\x58\x59\x5a\x5b\x5c\x5d\x5e\x5f\x60\x61\x62\x63\x70\x71"),
	},
	{"Kannada", indicLocking(0x0c80, "\x01\x0d\x11\x29\x34\x45\x49", "\x55\x56\x60\x61\x62\x63"), indicSingle(0x0c80, dandas, "\x5e\x71\x72")},
	{
		"Malayalam",
		indicLocking(0x0d00, "\x01\x0d\x11\x29\x3c\x45\x49", "\x57\x60\x61\x62\x63\x79"),
		indicSingle(0x0d00, dandas, "\x70\x71\x72\x73\x74\x75\x7a\x7b\x7c\x7d\x7e\x7f"),
	},
	{
		"Oriya",
		indicLocking(0x0b00, "\x0d\x0e\x11\x12\x29\x31\x34\x45\x46\x49\x4a", "\x56\x57\x60\x61\x62\x63"),
		indicSingle(0x0b00, dandas, "\x5c\x5d\x5f\x70\x71"),
	},
	{
		"Punjabi",
		indicLocking(0x0a00, "\x0b\x0c\x0d\x0e\x11\x12\x29\x31\x34\x37\x3d\x43\x44\x45\x46\x49\x4a", "\x51\x70\x71\x72\x73\x74"),
		indicSingle(0x0a00, dandas, "\x59\x5a\x5b\x5c\x5e\x75"),
	},
	{
		"Tamil",
		indicLocking(0x0b80, "\x01\x0b\x0c\x0d\x11\x16\x17\x18\x1b\x1d\x20\x21\x22\x25\x26\x27\x2b\x2c\x2d\x3c\x3d\x43\x44\x45\x49", "\x50\x57\x70\x71\x72\x79"),
		indicSingle(0x0b80, dandas, "\x73\x74\x75\x76\x77\x78\x7a"),
	},
	{
		"Telugu",
		indicLocking(0x0c00, "\x0d\x11\x29\x34\x3c\x45\x49", "\x55\x56\x60\x61\x62\x63"),
		indicSingle(0x0c00, "\x00\x00", "\x58\x59\x78\x79\x7a\x7b\x7c\x7d\x7e\x7f"),
	},
	{
		"Urdu",
		framed(lockingFrame, inBlock(0x0600, "\x27\x22\x28\x7b\x80\x7e\xa6\x2a\xc2\x7f\x79\x7d\x7a\x7c"+
			"\x2b\x2c\x81\x84\x83\x85\x86\x87\x2d\x2e\x2f\x8c\x88\x89\x8a\x8f\x8d\x30\x31\x91\x93\x99\x32\x96\x98\x9a\x33\x34"+
			"\x35\x36\x37\x38\x39\x41\x42\xa9\xaa\xab\xaf\xb3\xb1\x44\x45\x46\xba\xbb\xbc\x48\xc4\xd5\xc1\xbe\x21\xcc\xd0\xd2\x4d\x50\x4f\x57"+
			"\x54\x55\x51\x53\x56\x70")),
		framed(singleFrame, inBlock(0x0600, "\x00\x01\xf0\xf1\xf2\xf3\xf4\xf5\xf6\xf7\xf8\xf9\x0c\x0d\x0e\x0f\x10\x11\x12"+
			"\x13\x14\x1b\x1f\x40\x52\x58\x6b\x6c\x72\x73\xcd\xd4")),
	},
}

// The tables from Bengali on have these characters in common. Each • is a place for one of the language's own.
const (
	lockingFrame = "" +
		"••••••••••\n••\r••" + "••••••••••• ••••" + " !••••••)(••,•.•" + "0123456789:;•••?" +
		"••••••••••••••••" + "••••••••••••••••" + "•abcdefghijklmno" + "pqrstuvwxyz•••••"
	singleFrame = "" +
		"@£$¥¿\"¤%&'\f*+\r-/" + "<=>¡^¡_#*•• ••••" + "••••••••{}•••••\\" + "••••••••••••[~]•" +
		"|ABCDEFGHIJKLMNO" + "PQRSTUVWXYZ\x00\x00\x00\x00\x00" + "\x00\x00\x00\x00\x00€"

	dandas      = "\u0964\u0965"
	indicDigits = "\x66\x67\x68\x69\x6a\x6b\x6c\x6d\x6e\x6f"
)

// amend returns a table with some characters changed. Each change is a septet and then its character.
func amend(t table, changes string) *table {
	for change := range slices.Chunk([]rune(changes), 2) {
		t[change[0]] = change[1]
	}
	return &t
}

// framed returns a frame with its places filled in order, as far as the letters go.
func framed(frame string, letters []rune) *table {
	var t table
	for i, r := range []rune(frame) {
		switch {
		case r != '•':
			t[i] = r
		case len(letters) > 0:
			t[i], letters = letters[0], letters[1:]
		}
	}
	return &t
}

// inBlock returns the characters at some offsets in a block of Unicode.
func inBlock(block rune, offsets string) []rune {
	letters := make([]rune, len(offsets))
	for i := range len(offsets) {
		letters[i] = block + rune(offsets[i])
	}
	return letters
}

// indicLocking returns a locking table. The Indian scripts have their letters in the same order, in Unicode as
// here, and differ in those that they lack and in the last six.
func indicLocking(block rune, lacking, last string) *table {
	const lastCommon, inNoTable = 0x4d, "\x04\x3a\x3b"
	var letters []rune
	for offset := rune(1); offset <= lastCommon; offset++ {
		switch {
		case strings.ContainsRune(inNoTable, offset):
		case strings.ContainsRune(lacking, offset):
			letters = append(letters, 0)
		default:
			letters = append(letters, block+offset)
		}
	}
	return framed(lockingFrame, append(letters, inBlock(block, last)...))
}

func indicSingle(block rune, punctuation, afterDigits string) *table {
	return framed(singleFrame, append([]rune(punctuation), inBlock(block, indicDigits+afterDigits)...))
}

// shifts are the identifiers of the languages whose tables a text uses. Zero is the default.
type shifts struct{ locking, single uint8 }

// shifts returns what the header asks for. The last element of each kind counts. One that names a language which
// the standard lacks is passed over, as a phone must, with a remark.
func (u UserData) shifts() (s shifts, remark string) {
	for _, e := range u.Header {
		switch {
		case e.ID != elementSingleShift && e.ID != elementLockingShift || len(e.Value) != 1:
		case int(e.Value[0]) >= len(languages):
			remark = fmt.Sprintf("national language %d is not known, so the text is read without its table and may be wrong", e.Value[0])
		case e.ID == elementSingleShift:
			s.single = e.Value[0]
		default:
			s.locking = e.Value[0]
		}
	}
	return s, remark
}

// language names the language of a shift element, or nothing.
func (e Element) language() string {
	if (e.ID == elementSingleShift || e.ID == elementLockingShift) && len(e.Value) == 1 && int(e.Value[0]) < len(languages) {
		return languages[e.Value[0]].name
	}
	return ""
}
