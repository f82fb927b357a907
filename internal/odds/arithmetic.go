package odds

// This file is interval arithmetic on chances. Every operation rounds outwards,
// and an upper bound becomes 0 only if the true result must be.

// step is a relative error that is above that of two roundings.
const step = 0x1p-51

// Certain is the chance of what must happen. The zero Bounds is that of what cannot.
var Certain = Bounds{Low: 1, High: 1}

// IsZero reports whether the event cannot happen.
func (b Bounds) IsZero() bool { return b.High == 0 }

// outward encloses a positive chance, given ends that were each rounded once, to the nearest.
func outward(low, high float64) Bounds {
	if low < Tiny {
		low = 0
	}
	return Bounds{
		Low:  min(low, 1) * (1 - step),
		High: min(max(high*(1+step), Tiny), 1),
	}
}

// Ratio encloses part/whole, where 0 ≤ part ≤ whole.
func Ratio[Count ~int | ~uint64](part, whole Count) Bounds {
	switch part {
	case 0:
		return Bounds{}
	case whole:
		return Certain
	}
	ratio := float64(part) / float64(whole)
	return outward(ratio*(1-step), ratio*(1+step)) // the conversions may have rounded too
}

// Plus bounds the chance of one of two events that exclude each other.
func (b Bounds) Plus(c Bounds) Bounds {
	switch {
	case b.IsZero():
		return c
	case c.IsZero():
		return b
	}
	return outward(b.Low+c.Low, b.High+c.High)
}

// Times bounds the chance of both of two independent events.
func (b Bounds) Times(c Bounds) Bounds {
	switch {
	case b.IsZero() || c == Certain:
		return b
	case c.IsZero() || b == Certain:
		return c
	case b.High < Tiny/c.High:
		return Bounds{High: Tiny * (1 + step)} // without a product that underflows, which is slow
	}
	return outward(b.Low*c.Low, b.High*c.High)
}

// Minus bounds the chance of b without c, where c is a part of b. It loses
// the digits of a result that is far below b.
func (b Bounds) Minus(c Bounds) Bounds {
	switch {
	case c.IsZero():
		return b
	case b.High <= c.Low:
		return Bounds{}
	}
	return outward(b.Low-c.High, b.High-c.Low)
}

// Not bounds the chance of the opposite. It loses the digits of a small result.
func (b Bounds) Not() Bounds { return Certain.Minus(b) }

// Meet combines two bounds on the same chance, and keeps the better of each end.
func (b Bounds) Meet(c Bounds) Bounds {
	return Bounds{Low: max(b.Low, c.Low), High: min(b.High, c.High)}
}

// Part bounds the chance of an event that implies b.
func (b Bounds) Part() Bounds { return Bounds{High: b.High} }

// AnyOf bounds the chance of at least one of some events that each imply
// one of chance b, however they depend on each other.
func (b Bounds) AnyOf(events int) Bounds {
	if b.IsZero() || events == 0 {
		return Bounds{}
	}
	return outward(0, b.High*float64(events))
}

// AllOf bounds the chance of all of some independent events that each have chance b.
func (b Bounds) AllOf(events int) Bounds {
	result := Certain
	for ; events > 0; events /= 2 {
		if events%2 == 1 {
			result = result.Times(b)
		}
		b = b.Times(b)
	}
	return result
}
