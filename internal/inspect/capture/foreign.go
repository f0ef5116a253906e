package capture

import (
	"bytes"
	"fmt"
)

const (
	unpack  = "unpack it first"
	convert = `convert it with Wireshark's "editcap -F pcapng"`
)

// foreignFormats are the other files in which captures are handed round.
var foreignFormats = []struct{ magic, what, remedy string }{
	{"PK\x03\x04", "a zip archive", unpack},
	{"7z\xbc\xaf", "a 7-Zip archive", unpack},
	{"Rar!", "a RAR archive", unpack},
	{"BZh", "compressed with bzip2", unpack},
	{"\xfd7zX", "compressed with xz", unpack},
	{"\x28\xb5\x2f\xfd", "compressed with zstd", unpack},
	{"\x04\x22\x4d\x18", "compressed with lz4", unpack},
	{"snoo", "a snoop capture", convert},
	{"GMBU", "a Network Monitor capture", convert},
	{"\x34\xcd\xb2\xa1", "a modified pcap file", convert},
	{"+---", "a K12 text capture", convert},
}

// Foreign returns an error that says what to do with a file that starts with these octets, if they are
// those of an archive or of another format of capture.
func Foreign(start []byte) error {
	for _, f := range foreignFormats {
		if bytes.HasPrefix(start, []byte(f.magic)) {
			return fmt.Errorf("this is %s; %s", f.what, f.remedy)
		}
	}
	return nil
}
