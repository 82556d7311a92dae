package memory

import "testing"

func TestOnlyWantOfMemoryIsTakenForIt(t *testing.T) {
	const fault = "SIGSEGV: segmentation violation\nPC=0x4396fd m=7 sigcode=1 addr=0x0\n\ngoroutine 0 gp=0x1e0 m=7 mp=0x8008 [idle]:\n"
	for dump, want := range map[string]bool{
		"fatal error: runtime: out of memory\n":                                  true,
		"runtime: out of memory: cannot allocate\nfatal error: out of memory\n":  true,
		"fatal error: runtime: cannot allocate memory\n":                         true,
		"runtime/cgo: pthread_create failed: Resource temporarily unavailable\n": true,
		fault + "runtime.(*spanQueue).tryDrain(0x0)\n":                           true,
		fault + "runtime.memmove()\n":                                            false,
		"fatal error: concurrent map writes\n":                                   false,
		"panic: no flow is named out of memory\n":                                false,
		"": false,
	} {
		if got := ranOut([]byte(dump)); got != want {
			t.Errorf("ranOut(%q) = %t, want %t", dump, got, want)
		}
	}
}
