package browser

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
)

// Screen is a window's size, in pixels.
type Screen struct{ Width, Height int }

// The screens that the pages are made for.
var (
	Laptop = Screen{1366, 680}
	Phone  = Screen{360, 740}
)

// Resize makes the window as large as a screen.
func (c *Tab) Resize(t *testing.T, s Screen) {
	t.Helper()
	c.call(t, "Emulation.setDeviceMetricsOverride", params{"width": s.Width, "height": s.Height, "deviceScaleFactor": 1, "mobile": false})
}

// Open loads a page, and waits for its script.
func (c *Tab) Open(t *testing.T, address string, s Screen) {
	t.Helper()
	c.Resize(t, s)
	c.Run(t, `document.documentElement.className = ""`)
	c.call(t, "Page.navigate", params{"url": address})
	c.Expect(t, `document.documentElement.className`, "js")
}

// Run returns the value of a JavaScript expression, as Go prints it.
func (c *Tab) Run(t *testing.T, expression string) string {
	t.Helper()
	return fmt.Sprint(c.call(t, "Runtime.evaluate", evaluation(expression)).Result.Value)
}

// point is a place in the window.
type point struct{ x, y float64 }

// find waits for an element, and returns its middle once it is in view.
func (c *Tab) find(t *testing.T, selector string) point {
	t.Helper()
	c.Expect(t, fmt.Sprintf(`shown(%q).some((e) => !e.disabled)`, selector), "true")
	var at point
	middle := c.Run(t, fmt.Sprintf(`const e = shown(%q)[0]; e.scrollIntoView({block: "nearest"});
		const b = e.getClientRects()[0]; [b.x + b.width / 2, b.y + b.height / 2]`, selector))
	if _, err := fmt.Sscanf(middle, "[%g %g]", &at.x, &at.y); err != nil {
		t.Fatalf("there is no %s", selector)
	}
	return at
}

func (c *Tab) mouse(t *testing.T, kind string, at point) {
	t.Helper()
	c.call(t, "Input.dispatchMouseEvent", params{"type": kind, "x": at.x, "y": at.y, "button": "left", "clickCount": 1})
}

// Click presses the mouse in the middle of an element.
func (c *Tab) Click(t *testing.T, selector string) {
	t.Helper()
	at := c.find(t, selector)
	c.mouse(t, "mousePressed", at)
	c.mouse(t, "mouseReleased", at)
}

// Drag pulls one element onto another.
func (c *Tab) Drag(t *testing.T, from, to string) {
	t.Helper()
	c.mouse(t, "mousePressed", c.find(t, from))
	at := c.find(t, to)
	c.mouse(t, "mouseMoved", at)
	c.mouse(t, "mouseReleased", at)
}

// Press presses keys, by their names in the DOM.
func (c *Tab) Press(t *testing.T, keys ...string) {
	t.Helper()
	codes := map[string]int{"Tab": 9, "Enter": 13, "Escape": 27, "ArrowUp": 38, "ArrowDown": 40}
	for _, key := range keys {
		down := params{"type": "keyDown", "key": key, "windowsVirtualKeyCode": codes[key]}
		if key == "Enter" {
			down["text"] = "\r"
		} else if len(key) == 1 {
			down["text"] = key
		}
		c.call(t, "Input.dispatchKeyEvent", down)
		c.call(t, "Input.dispatchKeyEvent", params{"type": "keyUp", "key": key})
	}
}

// Fill sets a field or a list, as a user who then leaves it.
func (c *Tab) Fill(t *testing.T, selector, value string) {
	t.Helper()
	c.find(t, selector)
	c.Expect(t, fmt.Sprintf(`const e = shown(%q)[0]; e.value = %q; const kept = e.value;
		e.dispatchEvent(new Event("change", {bubbles: true})); kept`, selector, value), value)
}

// Upload chooses a file in a file field.
func (c *Tab) Upload(t *testing.T, selector, path string) {
	t.Helper()
	field := c.call(t, "Runtime.evaluate", params{"expression": fmt.Sprintf("document.querySelector(%q)", selector)}).Result.ObjectID
	c.call(t, "DOM.setFileInputFiles", params{"objectId": field, "files": []string{path}})
}

// SetOffline takes the tab's network away, or gives it back.
func (c *Tab) SetOffline(t *testing.T, offline bool) {
	t.Helper()
	c.call(t, "Network.enable", nil)
	c.call(t, "Network.emulateNetworkConditions", params{"offline": offline, "latency": 0, "downloadThroughput": -1, "uploadThroughput": -1})
}

// Print returns the page as a PDF, and keeps it as [Tab.Screenshot] does.
func (c *Tab) Print(t *testing.T, name string) []byte {
	t.Helper()
	pdf := c.call(t, "Page.printToPDF", params{"paperWidth": 8.27, "paperHeight": 11.69}).Data
	keep(t, name+".pdf", func() []byte { return pdf })
	return pdf
}

// Screenshot saves the window in the directory that TRIPD_TEST_SCREENSHOTS names, if that is set.
func (c *Tab) Screenshot(t *testing.T, name string) {
	t.Helper()
	keep(t, name+".png", func() []byte { return c.call(t, "Page.captureScreenshot", nil).Data })
}

func keep(t *testing.T, name string, contents func() []byte) {
	t.Helper()
	if dir := os.Getenv("TRIPD_TEST_SCREENSHOTS"); dir != "" {
		if err := os.WriteFile(filepath.Join(dir, name), contents(), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}
