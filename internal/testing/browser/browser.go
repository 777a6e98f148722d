// Package browser drives a headless Chromium for the tests of the pages.
package browser

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"syscall"
	"testing"
	"time"
)

// patience is how long anything may take on a very busy machine.
const patience = time.Minute

// Tab drives one tab of a headless browser through the DevTools pipe. The
// tests need a handful of the protocol's calls, which does not earn a library that
// takes longer to compile than they take to run.
type Tab struct {
	requests, replies *os.File
	reader            *bufio.Reader
	session           string
	calls             int
	// complaints are the tab's uncaught exceptions and breaches of its policy.
	complaints []string
}

// params are a call's, which the protocol leaves untyped.
type params map[string]any

// Start opens a browser with one tab. It skips the test if none is installed.
func Start(t *testing.T) *Tab {
	t.Helper()
	var path string
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, _ = exec.LookPath(name); path != "" {
			break
		}
	}
	if path == "" {
		t.Skip("no chromium on PATH")
	}
	profile, err := os.MkdirTemp("", "chromium")
	if err != nil {
		t.Fatal(err)
	}
	command := exec.Command(path, "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
		"--disable-background-networking", "--disable-component-update", "--disable-dev-shm-usage",
		"--remote-debugging-pipe", "--user-data-dir="+profile)
	if os.Geteuid() == 0 {
		command.Args = append(command.Args, "--no-sandbox") // it refuses to start as root otherwise
	}
	c := &Tab{}
	var in, out *os.File
	if in, c.requests, err = os.Pipe(); err != nil {
		t.Fatal(err)
	}
	if c.replies, out, err = os.Pipe(); err != nil {
		t.Fatal(err)
	}
	command.ExtraFiles, command.SysProcAttr = []*os.File{in, out}, &syscall.SysProcAttr{Setpgid: true}
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	in.Close()
	out.Close()
	t.Cleanup(func() {
		_ = syscall.Kill(-command.Process.Pid, syscall.SIGKILL)
		_ = command.Wait()
		c.requests.Close()
		c.replies.Close()
		os.RemoveAll(profile)
	})
	c.reader = bufio.NewReader(c.replies)
	target := c.call(t, "Target.createTarget", params{"url": "about:blank"}).TargetID
	c.session = c.call(t, "Target.attachToTarget", params{"targetId": target, "flatten": true}).SessionID
	c.call(t, "Runtime.enable", nil)
	c.call(t, "Log.enable", nil)
	return c
}

// result has the fields of every call that the tests make.
type result struct {
	TargetID, SessionID string
	Data                []byte
	Result              struct {
		Value    any
		ObjectID string
	}
}

func (c *Tab) call(t *testing.T, method string, p params) result {
	t.Helper()
	r, err := c.try(method, p)
	if err != nil {
		t.Fatalf("%s: %v", method, err)
	}
	return r
}

func (c *Tab) try(method string, p params) (result, error) {
	c.calls++
	request, _ := json.Marshal(struct {
		ID      int    `json:"id"`
		Session string `json:"sessionId,omitempty"`
		Method  string `json:"method"`
		Params  params `json:"params,omitempty"`
	}{c.calls, c.session, method, p})
	if _, err := c.requests.Write(append(request, 0)); err != nil {
		return result{}, err
	}
	_ = c.replies.SetReadDeadline(time.Now().Add(patience))
	for {
		line, err := c.reader.ReadBytes(0)
		if err != nil {
			return result{}, err
		}
		var message struct {
			ID     int
			Method string
			Params struct{ Entry struct{ Source string } }
			Result result
			Error  *struct{ Message string }
		}
		switch err := json.Unmarshal(line[:len(line)-1], &message); {
		case err != nil:
			return result{}, err
		case message.Method == "Runtime.exceptionThrown", message.Params.Entry.Source == "security":
			c.complaints = append(c.complaints, string(line))
		case message.ID == c.calls && message.Error != nil:
			return result{}, fmt.Errorf("refused: %s", message.Error.Message)
		case message.ID == c.calls:
			return message.Result, nil
		}
	}
}

// helpers are in scope in every expression.
const helpers = `const $ = (s) => document.querySelector(s), all = (s) => [...document.querySelectorAll(s)],
	shown = (s) => all(s).filter((e) => e.checkVisibility());`

func evaluation(expression string) params {
	return params{"expression": "{" + helpers + expression + "}", "returnByValue": true}
}

// Expect waits until a JavaScript expression has a value, as Go prints it.
func (c *Tab) Expect(t *testing.T, expression, want string) {
	t.Helper()
	for deadline := time.Now().Add(patience); ; time.Sleep(20 * time.Millisecond) {
		r, err := c.try("Runtime.evaluate", evaluation(expression))
		if len(c.complaints) > 0 {
			t.Fatalf("the browser complains: %q", c.complaints)
		}
		if got := fmt.Sprint(r.Result.Value); err == nil && got == want {
			return
		} else if time.Now().After(deadline) {
			c.Screenshot(t, "failure")
			t.Fatalf("%s is %q (%v), want %q", expression, got, err, want)
		}
	}
}
