package integration_test

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"math"
	"net"
	"slices"
	"sync"
	"sync/atomic"
)

// A refusal has the server fail a statement with an error code that only a cluster or an Enterprise
// server would give. The proxy garbles the statement, so the server really ends the transaction.
// The proxy then puts the code in the place of the syntax error's.
type refusal struct {
	text      string // a part of the statement
	alongWith string // if not empty, something else that the request must hold
	code      string
	times     int
}

const always = math.MaxInt

// refusing returns the database behind a proxy with the refusals. The test fails unless each is used.
func (db *database) refusing(refusals ...refusal) *database {
	db.Helper()
	r := &refuser{refusals: refusals, used: make([]int, len(refusals))}
	db.Cleanup(func() {
		r.turn.Lock()
		defer r.turn.Unlock()
		for i, used := range r.used {
			if used == 0 {
				db.Errorf("%q was never sent", refusals[i].text)
			}
		}
	})
	return db.proxied(r.serve)
}

type refuser struct {
	refusals []refusal
	turn     sync.Mutex
	used     []int
}

func (r *refuser) serve(client, server net.Conn) {
	var code atomic.Value // the code for the next failure on this connection
	go func() {
		recodeFailures(client, bufio.NewReader(server), &code)
		_ = client.Close()
	}()

	sent := make([]byte, 1<<16)
	for {
		n, err := client.Read(sent)
		if err != nil {
			return
		}
		if due := r.garble(sent[:n]); due != "" {
			code.Store(due)
		}
		_, _ = server.Write(sent[:n])
	}
}

// garble spoils a statement that is to be refused, and returns the code for it. Otherwise it returns "".
func (r *refuser) garble(sent []byte) (code string) {
	r.turn.Lock()
	defer r.turn.Unlock()
	for i, each := range r.refusals {
		at := bytes.Index(sent, []byte(each.text))
		if at >= 0 && bytes.Contains(sent, []byte(each.alongWith)) && r.used[i] < each.times {
			r.used[i]++
			copy(sent[at:], bytes.Repeat([]byte(")"), len(each.text)))
			return each.code
		}
	}
	return ""
}

// recodeFailures passes on a server's replies. Once there is a code, each syntax error gets that code.
func recodeFailures(client io.Writer, replies *bufio.Reader, code *atomic.Value) {
	for {
		if _, err := replies.Peek(1); err != nil {
			return
		}
		due, isDue := code.Load().(string)
		if !isDue {
			// The handshake is not in chunks, so the bytes pass as they come.
			_, _ = io.CopyN(client, replies, int64(replies.Buffered()))
			continue
		}

		chunk, err := readChunk(replies)
		if err != nil {
			return
		}
		chunk = bytes.Replace(chunk, boltString("Neo.ClientError.Statement.SyntaxError"), boltString(due), 1)
		size := binary.BigEndian.AppendUint16(nil, uint16(len(chunk)))
		_, _ = client.Write(slices.Concat(size, chunk))
	}
}

// readChunk reads a piece of a Bolt message: two bytes of size, and then so many bytes.
func readChunk(r io.Reader) ([]byte, error) {
	var size uint16
	if err := binary.Read(r, binary.BigEndian, &size); err != nil {
		return nil, err
	}
	chunk := make([]byte, size)
	_, err := io.ReadFull(r, chunk)
	return chunk, err
}

// boltString encodes a text of 16 to 255 bytes.
func boltString(text string) []byte {
	return append([]byte{0xD0, byte(len(text))}, text...)
}
