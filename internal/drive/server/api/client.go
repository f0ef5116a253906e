package api

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
)

// DefaultAddress is where ctl looks for the API unless it is told.
const DefaultAddress = "127.0.0.1:8905"

const maxAnswer = 256 << 20

// Run has the API at an address carry out one command. A result other than ok is no error.
func Run(ctx context.Context, address, token, line string) (Result, error) {
	var result Result
	address = hostPort(address)
	body, _ := json.Marshal(request{Command: line}) // a string always can be
	req, err := http.NewRequestWithContext(ctx, http.MethodPost, "http://"+address+"/v1/commands", bytes.NewReader(body))
	if _, _, malformed := net.SplitHostPort(address); err != nil || malformed != nil {
		return result, fmt.Errorf("--api: %q is not HOST:PORT", address)
	}
	req.Header.Set("Content-Type", "application/json")
	if token != "" {
		req.Header.Set("Authorization", "Bearer "+token)
	}
	// A bare transport uses no proxy and follows no redirect, so the token goes nowhere else.
	transport := &http.Transport{DialContext: (&net.Dialer{Timeout: clientTimeout}).DialContext, DisableKeepAlives: true}
	resp, err := transport.RoundTrip(req)
	if err != nil {
		return result, fmt.Errorf("no answer from %s: %w; is \"coresim serve --api %[1]s\" running?", address, err)
	}
	defer resp.Body.Close() //nolint:errcheck // only read
	var answer struct {
		Result
		problem
	}
	err = json.NewDecoder(io.LimitReader(resp.Body, maxAnswer)).Decode(&answer)
	switch {
	case err == nil && answer.Error != "":
		return result, errors.New(answer.Error)
	case err != nil || answer.Result.Result == "":
		return result, fmt.Errorf("%s answers %q, and not as coresim does", address, resp.Status)
	}
	return answer.Result, nil
}
