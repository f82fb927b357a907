package page

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// tab is a page in headless Chromium. Its test fails if the page logs or requests anything.
type tab struct {
	*testing.T
	ctx context.Context
}

// startBrowser skips the test if there is no Chromium, unless CI is set.
func startBrowser(t *testing.T) context.Context {
	var path string
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if found, err := exec.LookPath(name); err == nil && path == "" {
			path = found
		}
	}
	if path == "" {
		require.NotEqual(t, "true", os.Getenv("CI"), "CI must install chromium")
		t.Skip("chromium is not on the PATH")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU, chromedp.WSURLReadTimeout(time.Hour),
		chromedp.Flag("disable-lcd-text", true),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0)) // it will not start as root otherwise
	ctx, stop := context.WithCancel(context.WithoutCancel(t.Context()))
	t.Cleanup(stop)
	ctx, stop = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)
	require.NoError(t, chromedp.Do(ctx))
	return ctx
}

// visit loads a page, and returns what it logs and requests from then on.
func visit(browser context.Context, t *testing.T, html []byte, width int64) (tab, func() []string) {
	path := filepath.Join(t.TempDir(), "page.html")
	require.NoError(t, os.WriteFile(path, html, 0o644))
	ctx, stop := context.WithCancel(browser)
	t.Cleanup(stop)
	var lock sync.Mutex
	var noise []string
	require.NoError(t, chromedp.Listen(ctx, func(event any) {
		lock.Lock()
		defer lock.Unlock()
		switch e := event.(type) {
		case *network.EventRequestWillBeSent:
			if url := e.Request.URL; !strings.HasSuffix(url, "/page.html") && !strings.HasPrefix(url, "data:") {
				noise = append(noise, "request for "+url)
			}
		case *runtime.EventConsoleAPICalled:
			noise = append(noise, fmt.Sprint("console.", e.Type))
		case *runtime.EventExceptionThrown:
			noise = append(noise, "exception: "+e.ExceptionDetails.Exception.Description)
		case *log.EventEntryAdded:
			noise = append(noise, "log: "+e.Entry.Text)
		}
	}))
	p := tab{t, ctx}
	p.do(chromedp.EmulateViewport(width, 900), chromedp.Navigate("file:///"+strings.TrimPrefix(filepath.ToSlash(path), "/")))
	return p, func() []string {
		p.text("body") // a round trip, so that every earlier event is in
		lock.Lock()
		defer lock.Unlock()
		return noise
	}
}

func open(browser context.Context, t *testing.T, html []byte, width int64) tab {
	p, noise := visit(browser, t, html, width)
	t.Cleanup(func() { assert.Empty(t, noise()) })
	return p
}

func (p tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	require.NoError(p, chromedp.Do(p.ctx, steps...))
}

func evaluate[T any](p tab, script string) T {
	p.Helper()
	value, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](script))
	require.NoError(p, err)
	return value
}

// click first looks for its target, as it would otherwise wait for one.
func (p tab) click(selector string) {
	p.Helper()
	require.NotEmpty(p, p.texts(selector), selector)
	p.do(chromedp.Click(chromedp.CSS(selector)))
}

func (p tab) press(key string) { p.Helper(); p.do(chromedp.KeyEvent(key)) }

func (p tab) texts(selector string) []string {
	p.Helper()
	return evaluate[[]string](p, fmt.Sprintf("[...document.querySelectorAll(%q)].map((node) => node.textContent)", selector))
}

func (p tab) text(selector string) string { p.Helper(); return strings.Join(p.texts(selector), "|") }

// rows returns the rows of the inspector's tables, with their cells between bars.
func (p tab) rows() []string {
	return evaluate[[]string](p, `[...document.querySelectorAll("#inspector tr")].map((row) => [...row.cells].map((c) => c.textContent).join("|"))`)
}

// saveScreenshot keeps the 256 commonest colours, which makes the file small enough for a README.
func (p tab) saveScreenshot(path string) {
	picture := must(png.Decode(bytes.NewReader(must(chromedp.Run(p.ctx, chromedp.FullScreenshot(100))))))
	bounds, uses := picture.Bounds(), map[color.Color]int{}
	for i := range bounds.Dx() * bounds.Dy() {
		uses[picture.At(i%bounds.Dx(), i/bounds.Dx())]++
	}
	palette := slices.SortedFunc(maps.Keys(uses), func(a, b color.Color) int { return uses[b] - uses[a] })
	small := image.NewPaletted(bounds, palette[:min(256, len(palette))])
	draw.Draw(small, bounds, picture, bounds.Min, draw.Src)
	var file bytes.Buffer
	require.NoError(p, png.Encode(&file, small))
	require.NoError(p, os.WriteFile(path, file.Bytes(), 0o644))
}

func (p tab) fitsScreen() {
	p.Helper()
	assert.True(p, evaluate[bool](p, "document.documentElement.scrollWidth <= document.documentElement.clientWidth"), "the page scrolls sideways")
}
