package integration_test

import (
	"bytes"
	"net"
	"net/url"
	"sync"
)

// verdict is what a proxy does with a piece of a client's bytes.
type verdict int

const (
	pass      verdict = iota
	cut               // close the connection instead
	cutReply          // pass it on, and close the connection instead of the reply
	halfReply         // pass it on, and close the connection in the middle of a long reply
)

// commit is Bolt's COMMIT message in its chunk.
var commit = []byte{0x00, 0x02, 0xB0, 0x12}

// through returns the database as seen through a loopback proxy, which asks decide, one
// call at a time, about all that clients send.
func (db *database) through(decide func(sent []byte) verdict) *database {
	var turn sync.Mutex
	return db.throughEach(func(sent []byte) verdict {
		turn.Lock()
		defer turn.Unlock()
		return decide(sent)
	})
}

// throughEach is through where one connection does not wait for a decision on another.
func (db *database) throughEach(decide func(sent []byte) verdict) *database {
	db.Helper()
	return db.proxied(func(client, server net.Conn) { relay(client, server, decide) })
}

// proxied returns the database as seen through a loopback proxy, in which serve handles each connection.
func (db *database) proxied(serve func(client, server net.Conn)) *database {
	db.Helper()
	target, err := url.Parse(db.server.URI)
	must(db.T, err)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(db.T, err)
	db.Cleanup(func() { _ = listener.Close() })
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			go connectTo(target.Host, client, serve)
		}
	}()
	uri := "bolt://" + listener.Addr().String()
	behindProxy := db.with("NEO4J_URI=" + uri)
	behindProxy.uri = uri
	return behindProxy
}

func connectTo(address string, client net.Conn, serve func(client, server net.Conn)) {
	defer func() { _ = client.Close() }()
	server, err := net.Dial("tcp", address)
	if err != nil {
		return
	}
	defer func() { _ = server.Close() }()
	serve(client, server)
}

func relay(client, server net.Conn, decide func([]byte) verdict) {
	doomed := make(chan verdict, 1)
	go func() {
		defer func() { _ = client.Close() }()
		fate := pass
		passed := 0
		for reply := make([]byte, 1024); ; {
			n, err := server.Read(reply)
			if len(doomed) > 0 {
				fate = <-doomed
			}
			if fate != pass {
				passed += n
			}
			if err != nil || fate == cutReply || passed > 2*len(reply) {
				return
			}
			_, _ = client.Write(reply[:n])
		}
	}()
	for sent := make([]byte, 1<<16); ; {
		n, err := client.Read(sent)
		if err != nil {
			return
		}
		v := decide(sent[:n])
		switch {
		case v == cut:
			return
		case v != pass && len(doomed) == 0:
			doomed <- v
		}
		_, _ = server.Write(sent[:n])
	}
}

// once returns a decision that acts the first time a client sends some text.
func once(text string, act func() verdict) func([]byte) verdict {
	done := false
	return func(sent []byte) verdict {
		if done || !bytes.Contains(sent, []byte(text)) {
			return pass
		}
		done = true
		return act()
	}
}
