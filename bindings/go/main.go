// Factors polynomials from Go, through cgo. With the library installed, `go run .` runs it.
package main

// #cgo pkg-config: fffactor
// #include <stdlib.h>
// #include <fffactor.h>
import "C"

import (
	"errors"
	"fmt"
	"log"
	"runtime"
	"strings"
	"sync"
	"unsafe"
)

// Error is a failed call: an FF_ERR_ constant, and the cause.
type Error struct {
	Status int
	Cause  string
}

func (e *Error) Error() string { return e.Cause }

// check makes a call, and reads the cause if it fails. ff_last_error belongs to the OS thread, and
// a goroutine may change threads between two C calls, so both are made while it is pinned.
func check(call func() C.ff_status) error {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	if status := call(); status != C.FF_OK {
		return &Error{int(status), C.GoString(C.ff_last_error())}
	}
	return nil
}

// Field owns a context. Goroutines may share it until it is closed.
type Field struct{ ctx *C.ff_ctx }

// NewField reads a name such as "GF(7)". The caller closes the field.
func NewField(name string) (*Field, error) {
	text, err := cText(name)
	if err != nil {
		return nil, err
	}
	defer C.free(unsafe.Pointer(text))
	var ctx *C.ff_ctx
	if err := check(func() C.ff_status { return C.ff_ctx_parse(text, 0, &ctx) }); err != nil {
		return nil, err
	}
	return &Field{ctx}, nil
}

// Close frees the context. A later call fails, and a second Close does nothing.
func (field *Field) Close() {
	C.ff_free(unsafe.Pointer(field.ctx))
	field.ctx = nil
}

// Factor is a monic irreducible factor. It holds no C memory.
type Factor struct {
	Polynomial   string
	Multiplicity int
}

// Factor reads a polynomial and factors it.
func (field *Field) Factor(polynomial string) ([]Factor, error) {
	text, err := cText(polynomial)
	if err != nil {
		return nil, err
	}
	defer C.free(unsafe.Pointer(text))

	var f *C.ff_poly
	if err := check(func() C.ff_status { return C.ff_poly_parse(field.ctx, text, &f) }); err != nil {
		return nil, err
	}
	defer C.ff_free(unsafe.Pointer(f))

	var factors *C.ff_factors
	if err := check(func() C.ff_status { return C.ff_factor(field.ctx, f, &factors) }); err != nil {
		return nil, err
	}
	defer C.ff_free(unsafe.Pointer(factors))

	var result []Factor
	for i := C.size_t(0); i < C.ff_factors_len(factors); i++ {
		// The factor is borrowed, so it is copied out before `factors` is freed.
		printed, err := format(C.ff_factors_poly(factors, i))
		if err != nil {
			return nil, err
		}
		result = append(result, Factor{printed, int(C.ff_factors_multiplicity(factors, i))})
	}
	return result, nil
}

// cText copies text for the caller to free. C would read only as far as a NUL inside it.
func cText(text string) (*C.char, error) {
	if strings.ContainsRune(text, 0) {
		return nil, &Error{C.FF_ERR_PARSE, "the text contains a NUL"}
	}
	return C.CString(text), nil
}

func format(f *C.ff_poly) (string, error) {
	var buffer []C.char
	err := check(func() C.ff_status {
		var size C.size_t
		if status := C.ff_poly_format(f, nil, 0, &size); status != C.FF_ERR_BUFFER_TOO_SMALL {
			return status
		}
		buffer = make([]C.char, size)
		return C.ff_poly_format(f, &buffer[0], size, nil)
	})
	if err != nil {
		return "", err
	}
	return C.GoString(&buffer[0]), nil
}

func describe(field *Field, polynomial string) string {
	factors, err := field.Factor(polynomial)
	var failure *Error
	if errors.As(err, &failure) {
		return fmt.Sprintf("%s: status %d: %s", polynomial, failure.Status, failure.Cause)
	}
	return fmt.Sprintf("%s: %v", polynomial, factors)
}

func main() {
	field, err := NewField("GF(7)")
	if err != nil {
		log.Fatal(err)
	}
	defer field.Close()

	inputs := []string{"x^4 - 1", "x^7 + 1", "x^2 + y", "0"}
	lines := make([]string, len(inputs))
	var group sync.WaitGroup
	for i := range inputs {
		group.Add(1)
		go func(i int) {
			defer group.Done()
			lines[i] = describe(field, inputs[i])
		}(i)
	}
	group.Wait()
	fmt.Println(strings.Join(lines, "\n"))
}
