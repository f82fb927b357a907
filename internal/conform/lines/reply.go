package lines

import (
	"errors"
	"fmt"

	"github.com/fairgossip/fairgossip/model"
)

// Reply is the body of a line from the node. It has only the fields that its request asks for.
type Reply struct {
	To      model.Agent  `json:"to,omitempty"`
	Message *Message     `json:"message,omitempty"`
	Color   *model.Color `json:"color,omitempty"`
	Failed  bool         `json:"failed,omitempty"`
	Drawn   Drawn        `json:"-"`
}

// Drawn answers a [Draw].
type Drawn struct {
	Peers  []model.Agent
	Values []model.Residue
	Salts  []Hex
}

// Equal reports whether two replies in an election mean the same.
func (r Reply) Equal(other Reply) bool {
	switch {
	case r.Message != nil && other.Message != nil:
		return r.To == other.To && r.Message.Equal(*other.Message)
	case r.Color != nil && other.Color != nil:
		return *r.Color == *other.Color
	}
	return r.Message == other.Message && r.Color == other.Color && r.Failed == other.Failed
}

// ErrNotJSON is for a line that is not one JSON object.
var ErrNotJSON = errors.New("it is not a JSON object")

// Refusal is a reply of Maelstrom's type "error".
type Refusal struct {
	Code int
	Text string
}

// NotSupported is the code with which a node refuses a type of request.
const NotSupported = 10

func (r *Refusal) Error() string { return fmt.Sprintf("it is error %d, %.100q", r.Code, r.Text) }

// DecodeReply reads the reply to a request. It looks only at the keys that the request
// asks for, so any others may hold anything. An error says why the line is no such reply.
func DecodeReply(line []byte, id int, request Request, sealed bool) (Reply, error) {
	top, err := parse(line)
	if err != nil {
		return Reply{}, err
	}
	top.get("src").expect(nodeID)
	top.get("dest").expect(checkerID)
	body := top.get("body")
	inReplyTo := body.get("in_reply_to")
	if inReplyTo.number() != id {
		inReplyTo.reject(fmt.Sprint(id))
	}
	if body.get("type").json == "error" && top.err() == nil {
		text, _ := body.get("text").json.(string)
		return Reply{}, &Refusal{Code: body.get("code").number(), Text: text}
	}
	body.get("type").expect(request.Type() + "_ok")
	reply := readBody(body, request, sealed)
	return reply, top.err()
}

func readBody(body value, request Request, sealed bool) Reply {
	var reply Reply
	switch request := request.(type) {
	case Round:
		reply.To = model.Agent(body.get("to").number())
		reply.Message = readMessage(body.get("message"), sealed)
	case Receive:
		if request.Message.Kind == KindPull {
			reply.Message = readMessage(body.get("message"), sealed)
		}
	case Decide:
		reply.Failed = body.get("failed").json == true
		if !reply.Failed {
			reply.Color = new(model.Color(body.get("color").number()))
		}
	case Draw:
		reply.Drawn = Drawn{
			Peers:  listOf(body.get("peers"), func(v value) model.Agent { return model.Agent(v.number()) }),
			Values: listOf(body.get("values"), value.residue),
			Salts:  listOf(body.get("salts"), value.hex),
		}
	}
	return reply
}

func readMessage(v value, sealed bool) *Message {
	kind, _ := v.get("kind").json.(string)
	m := &Message{Kind: Kind(kind)}
	switch m.Kind {
	case KindPull, KindAlarm:
	case KindList:
		m.List = listOf(v.get("list"), func(v value) Entry { return readEntry(v, sealed) })
	case KindVote:
		m.Value = new(v.get("value").residue())
		m.Salt = readSalt(v, sealed)
	case KindCertificate:
		m.Certificate = readCertificate(v.get("certificate"), sealed)
	default:
		v.get("kind").reject("a kind of message")
	}
	return m
}

func readEntry(v value, sealed bool) Entry {
	entry := Entry{To: model.Agent(v.get("to").number())}
	if !sealed {
		entry.Value = new(v.get("value").residue())
		return entry
	}
	entry.Seal = v.get("seal").hex()
	// What a seal should hide is kept, so that a node which shows it can be told.
	if shown, ok := v.get("value").asResidue(); ok {
		entry.Value = &shown
	}
	salt, _ := v.get("salt").json.(string)
	entry.Salt = Hex(salt)
	return entry
}

func readCertificate(v value, sealed bool) *Certificate {
	readVote := func(v value) Vote {
		vote := model.Vote{
			Voter: model.Agent(v.get("voter").number()),
			Round: model.Round(v.get("round").number()),
			Value: v.get("value").residue(),
		}
		return Vote{Vote: vote, Salt: readSalt(v, sealed)}
	}
	return &Certificate{
		K:     v.get("k").residue(),
		Color: model.Color(v.get("color").number()),
		Owner: model.Agent(v.get("owner").number()),
		Votes: listOf(v.get("votes"), readVote),
	}
}

func readSalt(vote value, sealed bool) Hex {
	if !sealed {
		return ""
	}
	return vote.get("salt").hex()
}
