package web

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

// chromium drives one tab of a headless browser through the DevTools pipe. The
// tests need a handful of the protocol's calls, which does not earn a library that
// takes longer to compile than they take to run.
type chromium struct {
	requests, replies *os.File
	reader            *bufio.Reader
	session           string
	calls             int
	// complaints are the tab's uncaught exceptions and breaches of its policy.
	complaints []string
}

type params map[string]any

func startChromium(t *testing.T) *chromium {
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
	c := &chromium{}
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
	Result              struct{ Value any }
}

func (c *chromium) call(t *testing.T, method string, p params) result {
	t.Helper()
	r, err := c.try(method, p)
	if err != nil {
		t.Fatalf("%s: %v", method, err)
	}
	return r
}

func (c *chromium) try(method string, p params) (result, error) {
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

// expect waits until a JavaScript expression has a value, as Go prints it.
func (c *chromium) expect(t *testing.T, expression, want string) {
	t.Helper()
	for deadline := time.Now().Add(patience); ; time.Sleep(20 * time.Millisecond) {
		r, err := c.try("Runtime.evaluate", evaluation(expression))
		if len(c.complaints) > 0 {
			t.Fatalf("the browser complains: %q", c.complaints)
		}
		if got := fmt.Sprint(r.Result.Value); err == nil && got == want {
			return
		} else if time.Now().After(deadline) {
			t.Fatalf("%s is %q (%v), want %q", expression, got, err, want)
		}
	}
}

// open loads a page in a window of a width, and waits for its script.
func (c *chromium) open(t *testing.T, address string, width int) {
	t.Helper()
	c.call(t, "Emulation.setDeviceMetricsOverride", params{"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": false})
	c.call(t, "Runtime.evaluate", evaluation(`document.documentElement.className = ""`))
	c.call(t, "Page.navigate", params{"url": address})
	c.expect(t, `document.documentElement.className`, "js")
}

// click presses the mouse in the middle of an element.
func (c *chromium) click(t *testing.T, selector string) {
	t.Helper()
	at, ok := c.call(t, "Runtime.evaluate", evaluation(fmt.Sprintf(`const e = $(%q); e.scrollIntoView({block: "center"});
		const b = e.getClientRects()[0]; [b.x + b.width / 2, b.y + b.height / 2]`, selector))).Result.Value.([]any)
	if !ok {
		t.Fatalf("there is no %s", selector)
	}
	for _, kind := range []string{"mousePressed", "mouseReleased"} {
		c.call(t, "Input.dispatchMouseEvent", params{"type": kind, "x": at[0], "y": at[1], "button": "left", "clickCount": 1})
	}
}

func (c *chromium) press(t *testing.T, keys ...string) {
	t.Helper()
	for _, key := range keys {
		down := params{"type": "keyDown", "key": key, "windowsVirtualKeyCode": map[string]int{"Tab": 9, "Enter": 13}[key]}
		if key == "Enter" {
			down["text"] = "\r"
		} else if len(key) == 1 {
			down["text"] = key
		}
		c.call(t, "Input.dispatchKeyEvent", down)
		c.call(t, "Input.dispatchKeyEvent", params{"type": "keyUp", "key": key})
	}
}
