//go:build linux

package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"
)

const servedNetwork = `version: 1
plmns:
  home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}
links:
  bench: {listen: "tcp://127.0.0.1:0"}
nodes:
  hlr1: {type: hlr, plmn: home, pc: %d, gt: %q}%s
subscribers:
  - {name: crowd, imsi: %q, msisdn: "%d", count: %d, ki: %s, opc: %s}
`

const gsupNode = `
  osmo: {type: gsup, plmn: home, pc: 999, gt: "99910000999", listen: "tcp://127.0.0.1:0"}`

// attachAtServe starts coresim serve with an HLR, and attaches the last count of its subscribers by MAP.
func (b *bench) attachAtServe(provisioned, count int, flags ...string) (startup time.Duration, took cost, err error) {
	return b.attachThrough("", provisioned, count, flags...)
}

// attachThrough is attachAtServe, but by GSUP if node is gsupNode.
func (b *bench) attachThrough(node string, provisioned, count int, flags ...string) (startup time.Duration, took cost, err error) {
	file := filepath.Join(b.dir, "network.yaml")
	if err := os.WriteFile(file, fmt.Appendf(nil, servedNetwork, hlrCode, hlrNumber, node, imsiOf(0), firstMSISDN, provisioned, ki, opc), 0o600); err != nil {
		return 0, cost{}, err
	}
	var log bytes.Buffer
	serve := exec.CommandContext(b.ctx, b.coresim, append([]string{"serve", "-t", file, "--json"}, flags...)...)
	serve.Stderr = &log
	stdout, err := serve.StdoutPipe()
	if err != nil {
		return 0, cost{}, err
	}
	began := time.Now()
	if err := serve.Start(); err != nil {
		return 0, cost{}, err
	}
	defer func() {
		if kill(serve); err != nil {
			err = fmt.Errorf("%w\n%s", err, &log)
		}
	}()
	var ready struct{ Links, Servers map[string]string }
	if err := json.NewDecoder(stdout).Decode(&ready); err != nil {
		return 0, cost{}, fmt.Errorf("no ready line: %w", err)
	}
	startup = time.Since(began)
	url, newVisitor := ready.Links["bench"], newMAPVisitor
	if node == gsupNode {
		url, newVisitor = ready.Servers["osmo"], func(w *wire) visitor { return &gsupVisitor{wire: w} }
	}
	conn, err := b.dial(strings.TrimPrefix(url, "tcp://"))
	if err != nil {
		return 0, cost{}, err
	}
	took, err = measure(serve.Process, conn, newVisitor, provisioned-count, count)
	return startup, took, err
}

func kill(program *exec.Cmd) {
	_ = program.Process.Kill() // it may have ended by itself
	_ = program.Wait()         // reports the signal
}

// cost is what a process took, as time(1) would tell it.
type cost struct {
	wall, cpu time.Duration
	peakBytes float64
}

// load attaches so many subscribers of the built-in network, all of whom must succeed.
func (b *bench) load(count int) (cost, error) {
	var log bytes.Buffer
	load := exec.CommandContext(b.ctx, b.coresim, "load", "--mix", "attach=1", "--count", strconv.Itoa(count), "--json")
	load.Stderr = &log
	began := time.Now()
	out, err := load.Output()
	wall := time.Since(began)
	var report struct {
		Procedures struct{ Attach struct{ OK int } }
	}
	if err = errors.Join(err, json.Unmarshal(out, &report)); err == nil && report.Procedures.Attach.OK != count {
		err = fmt.Errorf("%d attaches of %d succeeded", report.Procedures.Attach.OK, count)
	}
	if err != nil {
		return cost{}, fmt.Errorf("coresim load: %w\n%s%s", err, out, &log)
	}
	state := load.ProcessState
	return cost{wall, state.UserTime() + state.SystemTime(), float64(state.SysUsage().(*syscall.Rusage).Maxrss) * 1024}, nil
}
