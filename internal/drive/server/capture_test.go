//go:build unix

package server

import (
	"bytes"
	"errors"
	"io"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/gopacket/gopacket/pcapgo"

	"coresim/internal/kernel/event"
	"coresim/internal/network"
	"coresim/topology"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var aspUp = &event.Event{Kind: event.Link, From: "a", To: "b", Data: []byte{1, 0, 3, 1, 0, 0, 0, 8}}

func packetsIn(t *testing.T, capture []byte) (count int) {
	t.Helper()
	for r := must(pcapgo.NewReader(bytes.NewReader(capture))); ; count++ {
		if _, _, err := r.ReadPacketData(); errors.Is(err, io.EOF) {
			return count
		} else if err != nil {
			t.Fatal(err)
		}
	}
}

func record(t *testing.T, to Capture, messages int) {
	t.Helper()
	log, err := serveWhile(t, &to, func(n *network.Network) {
		for range messages {
			n.Events.Emit(new(*aspUp))
		}
	})
	if err != nil {
		t.Fatal(err, log)
	}
}

func TestCapturesAreMovedAsideAndRotated(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "lab.pcap")
	others := []string{"lab-1.pcap", "lab-20200101T000000Z.pcap", "lab-20200101T000000.000Z.pcap.gz", "my-lab-20200101T000000.000Z.pcap"}
	for _, name := range others {
		must(0, os.WriteFile(filepath.Join(dir, name), nil, 0o600))
	}
	packets := func() (counts []int) {
		for _, file := range (&captureFile{Capture: Capture{Path: path}}).earlier() {
			counts = append(counts, packetsIn(t, must(os.ReadFile(file.path))))
		}
		return append(counts, packetsIn(t, must(os.ReadFile(path))))
	}
	record(t, Capture{Path: path}, 3)
	record(t, Capture{Path: path, Size: 1000}, 30) // 13 fit
	if got := packets(); !slices.Equal(got, []int{3, 13, 13, 4}) {
		t.Errorf("the files have %v packets", got)
	}
	record(t, Capture{Path: path, Keep: 2}, 1)
	if got := packets(); !slices.Equal(got, []int{13, 4, 1}) || len(must(os.ReadDir(dir))) != 3+len(others) {
		t.Errorf("the files have %v packets, among %v", got, must(os.ReadDir(dir)))
	}
}

// stoppedRecorder returns one without its goroutine, for a test to drive.
func stoppedRecorder(t *testing.T, to Capture) (*recorder, *bytes.Buffer) {
	t.Helper()
	n, log := must(network.New(topology.Builtin(), network.Options{})), new(bytes.Buffer)
	t.Cleanup(n.Close)
	return must(newRecorder(n.Loop.Start(), to, slog.New(slog.NewTextHandler(log, nil)))), log
}

func TestRotationByTimeWaitsForAPacket(t *testing.T) {
	r, _ := stoppedRecorder(t, Capture{Path: filepath.Join(t.TempDir(), "lab.pcap"), Every: 1})
	r.review()
	r.add(aspUp)
	r.review()
	r.review()
	if earlier := r.file.earlier(); len(earlier) != 1 || packetsIn(t, must(os.ReadFile(earlier[0].path))) != 1 || r.file.close() != nil {
		t.Errorf("the earlier files are %v", earlier)
	}
}

func TestACaptureResumesInAFolderThatIsBack(t *testing.T) {
	dir := t.TempDir()
	r, log := stoppedRecorder(t, Capture{Path: filepath.Join(dir, "lab.pcap")})
	must(0, os.RemoveAll(dir))
	r.review()
	r.add(aspUp)
	if c := &r.counts; !c.Down.Load() || c.Failures.Load() != 1 || c.Lost.Load() != 1 || !strings.Contains(log.String(), "the capture has failed") {
		t.Errorf("the failure does not show: %s", log)
	}
	must(0, os.Mkdir(dir, 0o700))
	r.review()
	r.add(aspUp)
	if r.counts.Down.Load() || packetsIn(t, must(os.ReadFile(r.file.Path))) != 1 || !strings.Contains(log.String(), `resumed" lost=1`) || r.file.close() != nil {
		t.Errorf("it has not resumed: %s", log)
	}
}

func TestACaptureResumesForTheNextReaderOfItsPipe(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	must(0, syscall.Mkfifo(path, 0o600))
	open := func() *os.File { return must(os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)) }
	reader := open()
	r, log := stoppedRecorder(t, Capture{Path: path, Stream: must(os.OpenFile(path, os.O_WRONLY, 0))})
	r.add(aspUp)
	must(0, reader.Close())
	r.add(aspUp)
	r.review()
	reader = open()
	r.review()
	r.add(aspUp)
	must(0, r.file.close())
	if got := packetsIn(t, must(io.ReadAll(reader))); got != 1 || r.counts.Failures.Load() != 1 || reader.Close() != nil {
		t.Errorf("the second reader got %d packets: %s", got, log)
	}
}
