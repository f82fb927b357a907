// Command node is one agent of Protocol P, with real seals, the tie-break and the alarm.
// It needs only the standard library, so copy it and make it your own. To test it:
//
//	check conform -sealed -tie-break -alarm -- go run ./examples/node
//
// agent.go is the protocol, verify.go its four checks, message.go what agents send, and random.go their choices.
// This file reads requests and writes replies, as docs/conform.md describes.
package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"io"
	"log"
	"os"
	"strconv"
)

// request has the keys of every type of request.
type request struct {
	Type  string `json:"type"`
	MsgID int    `json:"msg_id"`

	Setup // start, and draw

	Phase string `json:"phase"` // round
	Round int    `json:"round"`
	Peer  int    `json:"peer"`

	From    int     `json:"from"` // receive
	Message Message `json:"message"`

	Count int `json:"count"` // draw
}

// reply has the keys of every type of reply.
type reply struct {
	Type      string `json:"type"`
	InReplyTo int    `json:"in_reply_to"`
	Code      int    `json:"code,omitempty"` // of an error

	To      int      `json:"to,omitempty"` // round
	Message *Message `json:"message,omitempty"`

	Color  *int `json:"color,omitempty"` // decide
	Failed bool `json:"failed,omitempty"`

	Peers  []int    `json:"peers,omitempty"` // draw
	Values []string `json:"values,omitempty"`
	Salts  []Bytes  `json:"salts,omitempty"`
}

type envelope[Body any] struct {
	Src  string `json:"src"`
	Dest string `json:"dest"`
	Body Body   `json:"body"`
}

const notSupported = 10 // Maelstrom's code for a type of request that a node does not know

func main() {
	in := json.NewDecoder(bufio.NewReader(os.Stdin))
	out := json.NewEncoder(os.Stdout)
	var node node
	for {
		var line envelope[request]
		err := in.Decode(&line)
		if errors.Is(err, io.EOF) {
			return
		}
		if err != nil {
			log.Fatal(err)
		}
		body := node.handle(line.Body)
		if err := out.Encode(envelope[reply]{Src: line.Dest, Dest: line.Src, Body: body}); err != nil {
			log.Fatal(err)
		}
	}
}

// node plays one election after another.
type node struct{ agent *Agent }

func (n *node) handle(req request) reply {
	rep := reply{Type: req.Type + "_ok", InReplyTo: req.MsgID}
	switch req.Type {
	case "init":
	case "start":
		n.agent = &Agent{Setup: req.Setup}
	case "round":
		rep.To, rep.Message = n.agent.BeginRound(req.Phase, req.Round, req.Peer)
	case "receive":
		rep.Message = n.agent.Receive(req.From, req.Message)
	case "decide":
		if color, decided := n.agent.Decide(); decided {
			rep.Color = &color
		} else {
			rep.Failed = true
		}
	case "draw":
		for range req.Count {
			rep.Peers = append(rep.Peers, RandomPeer(req.N))
			rep.Values = append(rep.Values, strconv.FormatUint(RandomBelow(req.M), 10))
			rep.Salts = append(rep.Salts, RandomSalt())
		}
	default:
		rep.Type = "error"
		rep.Code = notSupported
	}
	return rep
}
