package model

import (
	"bytes"
	"encoding/binary"
	"encoding/gob"
	"errors"
)

// Every Travel that this package makes can go to another process with
// encoding/gob, so that both plan on the very same legs.
func init() {
	gob.Register(&Matrix{})
	gob.Register(&globe{})
}

type matrixGob struct {
	Places int
	Narrow []byte
	Wide   []Leg
}

const narrowLegBytes = 8

// GobEncode implements [gob.GobEncoder].
func (m *Matrix) GobEncode() ([]byte, error) {
	narrow := make([]byte, 0, narrowLegBytes*len(m.narrow))
	for _, leg := range m.narrow {
		narrow = binary.LittleEndian.AppendUint64(narrow, uint64(leg.durationPlusOne)<<32|uint64(leg.distance))
	}
	return encodeGob(matrixGob{m.places, narrow, m.wide})
}

// GobDecode implements [gob.GobDecoder].
func (m *Matrix) GobDecode(data []byte) error {
	var g matrixGob
	if err := gob.NewDecoder(bytes.NewReader(data)).Decode(&g); err != nil {
		return err
	}
	*m = Matrix{places: g.Places, narrow: make([]narrowLeg, len(g.Narrow)/narrowLegBytes), wide: g.Wide}
	if len(m.narrow)+len(m.wide) != m.places*m.places {
		return errors.New("the matrix is not square")
	}
	for i := range m.narrow {
		both := binary.LittleEndian.Uint64(g.Narrow[narrowLegBytes*i:])
		m.narrow[i] = narrowLeg{uint32(both >> 32), uint32(both)}
	}
	return nil
}

type globeGob struct {
	Points                    [][3]float64
	Diameter, SecondsPerMetre float64
}

func (g *globe) GobEncode() ([]byte, error) {
	return encodeGob(globeGob{g.points, g.diameter, g.secondsPerMetre})
}

func (g *globe) GobDecode(data []byte) error {
	var in globeGob
	err := gob.NewDecoder(bytes.NewReader(data)).Decode(&in)
	*g = globe{in.Points, in.Diameter, in.SecondsPerMetre}
	return err
}

func encodeGob[T matrixGob | globeGob](value T) ([]byte, error) {
	var out bytes.Buffer
	err := gob.NewEncoder(&out).Encode(value)
	return out.Bytes(), err
}
