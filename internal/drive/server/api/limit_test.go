package api

import (
	"io"
	"net"
	"testing"
	"time"
)

func TestIdleConnectionsKeepNoHealthCheckOut(t *testing.T) {
	r := start(t, Config{})
	stream := r.open("GET /v1/events?kind=note")
	defer stream.Body.Close() //nolint:errcheck // only read
	// Kept alive after an answer, these would hold their places for a minute.
	words := []string{"GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n", "", "GET /hea"}
	for i := range maxConnections + 2 {
		conn, err := net.Dial("tcp", r.listener.Addr().String())
		if err == nil {
			_, err = io.WriteString(conn, words[max(0, i+1-maxConnections)])
		}
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = conn.Close() })
	}
	watchdog := time.AfterFunc(30*time.Second, func() { panic("the health check is kept out") })
	defer watchdog.Stop()
	r.expect("GET /healthz", 200, "ok")
	r.expect("POST /v1/commands fail hlr1", 200, "ok")
	if _, err := stream.Body.Read(make([]byte, 1)); err != nil {
		t.Errorf("a busy connection gave way: %v", err)
	}
}

func TestACommandDoesNotWaitOutASilentThirdParty(t *testing.T) {
	r := start(t, Config{})
	r.expect("POST /v1/commands attach alice a1", 200, `"result":"ok"`)
	r.expect("POST /v1/commands fault drop operation=cancelLocation", 200, `"result":"ok"`)
	r.expect("POST /v1/commands attach alice b1", 200, `"result":"ok"`)
	// The HLR is still waiting for the old VLR.
	r.expect("GET /metrics", 200, `coresim_dialogues_open{node="hlr1"} 1`+"\n")
}
