package reference

// NetworkCeiling is a row of the ceilings for sealed lists on a graph or with loss.
type NetworkCeiling struct {
	Instance
	AboveShare float64 `json:"above_share"`
}
