package lines

import (
	"encoding/json"
	"fmt"

	"github.com/fairgossip/fairgossip/model"
)

// The names of the two ends.
const (
	checkerID = "c1"
	nodeID    = "n1"
)

// Request is the body of a line to the node, less its type and its number.
type Request interface {
	Type() string
}

// Init is the first request to each process.
type Init struct {
	NodeID  string   `json:"node_id"`
	NodeIDs []string `json:"node_ids"`
}

// Greeting returns the only Init that is ever sent.
func Greeting() Init { return Init{NodeID: nodeID, NodeIDs: []string{nodeID}} }

// Start begins an election.
type Start struct {
	N        int           `json:"n"`
	Q        int           `json:"q"`
	M        model.Residue `json:"m,string"`
	Colors   int           `json:"colors"`
	Agent    model.Agent   `json:"agent"`
	Color    model.Color   `json:"color"`
	Verify   []string      `json:"verify"`
	Sealed   bool          `json:"sealed"`
	TieBreak bool          `json:"tie_break"`
	Alarm    bool          `json:"alarm"`
	Election Hex           `json:"election"`
	Ballots  []Ballot      `json:"ballots"`
}

// Round begins a round, and asks what the agent sends in it.
type Round struct {
	Phase string      `json:"phase"`
	Round model.Round `json:"round"`
	Peer  model.Agent `json:"peer,omitempty"`
}

// Receive hands the agent a message.
type Receive struct {
	From    model.Agent `json:"from"`
	Message Message     `json:"message"`
}

// Decide asks how the agent ends.
type Decide struct{}

// Draw asks for random choices from the node's own generator.
type Draw struct {
	N     int           `json:"n"`
	M     model.Residue `json:"m,string"`
	Agent model.Agent   `json:"agent"`
	Count int           `json:"count"`
}

// Type implements [Request].
func (Init) Type() string { return "init" }

// Type implements [Request].
func (Start) Type() string { return "start" }

// Type implements [Request].
func (Round) Type() string { return "round" }

// Type implements [Request].
func (Receive) Type() string { return "receive" }

// Type implements [Request].
func (Decide) Type() string { return "decide" }

// Type implements [Request].
func (Draw) Type() string { return "draw" }

// EncodeRequest returns the line of a request, without its newline.
func EncodeRequest(id int, request Request) []byte {
	head := fmt.Sprintf(`"type":%q,"msg_id":%d`, request.Type(), id)
	return envelope(checkerID, nodeID, head, request)
}

// EncodeReply returns the line of a reply to a request, without its newline.
func EncodeReply(id int, request Request, reply Reply) []byte {
	head := fmt.Sprintf(`"type":"%s_ok","in_reply_to":%d`, request.Type(), id)
	return envelope(nodeID, checkerID, head, reply)
}

// envelope makes a body of the keys in head and the fields of a struct.
func envelope[Body any](src, dest, head string, body Body) []byte {
	object, _ := json.Marshal(body) // numbers and strings cannot fail
	fields := object[1 : len(object)-1]
	if len(fields) > 0 {
		head += ","
	}
	return fmt.Appendf(nil, `{"src":%q,"dest":%q,"body":{%s%s}}`, src, dest, head, fields)
}
