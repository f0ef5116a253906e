// Package schematest keeps the files in schemas/ in step with the key tables.
package schematest

import (
	"bytes"
	"os"
	"testing"
)

// Keep fails unless the file holds want. With CORESIM_UPDATE set it writes the file instead.
func Keep(t *testing.T, path string, want []byte) {
	t.Helper()
	if os.Getenv("CORESIM_UPDATE") != "" {
		if err := os.WriteFile(path, want, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	got, err := os.ReadFile(path)
	if err != nil || !bytes.Equal(bytes.ReplaceAll(got, []byte("\r\n"), []byte("\n")), want) {
		t.Errorf("%s is out of date; run: CORESIM_UPDATE=1 go test -run Schema ./topology ./internal/drive/scenario", path)
	}
}
