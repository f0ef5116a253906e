package api

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"

	"coresim/internal/drive/command"
	"coresim/internal/element/store"
	"coresim/internal/kernel/tree"
)

// request is the JSON form of a command.
type request struct {
	Command string `json:"command"`
}

// Result is what came of a command.
type Result struct {
	Command string          `json:"command"`
	Result  command.Outcome `json:"result"`
	Detail  string          `json:"detail,omitempty"`
	Value   json.RawMessage `json:"value,omitempty"`
	Text    string          `json:"text,omitempty"` // Value, laid out for people
}

func readCommand(w http.ResponseWriter, r *http.Request) (*command.Command, error) {
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxBody))
	if err != nil {
		return nil, err
	}
	in := request{Command: string(body)}
	if bytes.HasPrefix(bytes.TrimSpace(body), []byte("{")) { // no command starts so
		in.Command = ""
		if err := json.Unmarshal(body, &in); err != nil || in.Command == "" {
			return nil, errors.New(`send the command as plain text, or as JSON such as {"command": "show hlr1"}`)
		}
	}
	return command.Verbs().Parse(in.Command)
}

func (s *Server) runCommand(w http.ResponseWriter, r *http.Request) {
	c, err := readCommand(w, r)
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		fail(w, http.StatusRequestEntityTooLarge, fmt.Errorf("the request has more than %d bytes", maxBody))
		return
	}
	if err != nil {
		fail(w, http.StatusBadRequest, err)
		return
	}
	if s.draining.Load() {
		fail(w, http.StatusServiceUnavailable, errStopping)
		return
	}
	type ending struct {
		Result
		wrong  error
		commit *store.Commit
		unkept error // the state file has failed under the command
	}
	var cancel func() // belongs to the loop
	end, err := ask(r.Context(), s, func(answer func(ending)) {
		disk := s.net.Disk
		failing := disk.Err() != nil // and then the command changes nothing
		cancel = s.session.Start(c, func(result command.Result, wrong error) {
			end := ending{Result: present(c, result), wrong: wrong}
			if !failing || disk.Err() == nil {
				end.commit, end.unkept = disk.Pending(), disk.Err()
			}
			answer(end)
		})
		// Peers send when they like, and a command that waited for all of that would never end.
		s.net.Loop.SetAmbient(nil)
	})
	switch {
	case err != nil:
		s.net.Loop.Post(func() { cancel() })
		fail(w, http.StatusServiceUnavailable, err)
	case end.wrong != nil:
		fail(w, http.StatusBadRequest, end.wrong)
	default:
		if err := cmp.Or(end.unkept, end.commit.Wait(r.Context())); err != nil {
			fail(w, http.StatusInsufficientStorage, fmt.Errorf("%w; what the command has changed is in force, but is lost if serve stops before that is mended", err))
			return
		}
		reply(w, http.StatusOK, end.Result)
	}
}

func present(c *command.Command, r command.Result) Result {
	out := Result{Command: c.String(), Result: r.Outcome, Detail: r.Detail}
	if r.Value != nil {
		out.Value, out.Text = r.Value.AppendJSON(nil), r.Value.String()
	}
	return out
}

func (s *Server) showState(w http.ResponseWriter, r *http.Request) {
	var wrong error
	state, ok := look(w, r, s, func() (state *tree.Node) {
		state, wrong = s.net.Show(strings.ReplaceAll(strings.Trim(r.PathValue("path"), "/"), "/", "."))
		return state
	})
	switch {
	case !ok:
	case wrong != nil:
		fail(w, http.StatusNotFound, wrong)
	default:
		_ = s.net.Disk.Pending().Wait(r.Context()) // if that fails, the state is still what the nodes hold
		reply(w, http.StatusOK, state)
	}
}

func (s *Server) showLinks(w http.ResponseWriter, r *http.Request) {
	if links, ok := look(w, r, s, s.net.Fabric.Links.State); ok {
		reply(w, http.StatusOK, links)
	}
}

type health struct {
	Status string `json:"status"`
}

// showHealth answers for as long as the loop turns.
func (s *Server) showHealth(w http.ResponseWriter, r *http.Request) {
	if body, ok := look(w, r, s, func() health { return health{"ok"} }); ok {
		reply(w, http.StatusOK, body)
	}
}

// showReadiness leaves listeners out: their peers may well wait for this answer before they connect.
func (s *Server) showReadiness(w http.ResponseWriter, r *http.Request) {
	var unkept error
	links, ok := look(w, r, s, func() []string {
		unkept = s.net.Disk.Err()
		return s.net.Fabric.Links.Missing()
	})
	if !ok {
		return
	}
	err := unkept
	if s.draining.Load() {
		err = errStopping
	}
	for _, name := range links {
		err = errors.Join(err, fmt.Errorf("link %s is down", name))
	}
	if err != nil {
		fail(w, http.StatusServiceUnavailable, err)
		return
	}
	reply(w, http.StatusOK, health{"ok"})
}
