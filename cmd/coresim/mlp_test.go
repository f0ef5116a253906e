//go:build unix

package main

import (
	"io"
	"net/http"
	"strings"
	"testing"
)

func TestServeAnswersMLP(t *testing.T) {
	t.Parallel()
	s := startServe(t, "--mlp", "0")
	if !strings.HasPrefix(s.MLP, "http://127.0.0.1:") {
		t.Fatalf("MLP is on %q", s.MLP)
	}
	expect := func(client, extra, origin string, parts ...string) {
		t.Helper()
		body := "<svc_init><hdr><client>" + client + "</client></hdr><slir><msids><msid>99910100001</msid><msid>99910100002</msid></msids>" + extra + "</slir></svc_init>"
		request, _ := http.NewRequestWithContext(t.Context(), http.MethodPost, s.MLP+"/mlp", strings.NewReader(body))
		request.Header.Set("Origin", origin)
		response, err := (&http.Transport{DisableKeepAlives: true}).RoundTrip(request)
		if err != nil {
			t.Fatal(err)
		}
		defer response.Body.Close() //nolint:errcheck // only read
		answer, _ := io.ReadAll(response.Body)
		for _, part := range parts {
			if !strings.Contains(string(answer), part) {
				t.Errorf("%s: want %s in\n%s", client, part, answer)
			}
		}
	}
	expect("<id>fleet</id>", "", "", `resid="5"`)
	expect("<id>fleet</id>", "", "http://page.example", "another origin")
	s.do("attach alice a1")
	s.do("attach bob a1")
	if said := program(t, 0, "(hidden)", "ctl", "--json", "--api", s.API, "set gmlc1 clients.fleet.password=sesame"); strings.Contains(said, "sesame") {
		t.Errorf("the password shows in %s", said)
	}
	const fleet = "<id>fleet</id><pwd>sesame</pwd>"
	expect(fleet, "", "", "<CircularArcArea", "<X>52 31 11.9", `resid="202"`)
	expect("<id>fleet</id><pwd>barley</pwd>", "", "", `resid="3"`)
	expect("<id>nobody</id>", "", "", `resid="3"`)
	s.do("coverage alice off")
	expect(fleet, "<eqop><resp_timer>1</resp_timer></eqop>", "", `resid="201"`, `resid="202"`)
	program(t, 2, "no GMLC is simulated here", "serve", "--only", "hlr1", "--mlp", "0")
}
