package parquetfile

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/google/uuid"
	"github.com/parquet-go/parquet-go"
	schema "github.com/parquet-go/parquet-go/format"
)

// kind is a type of Parquet, with the way to write its values as the cells of a table.
type kind struct {
	write writer
	// At most one of these is set. Bytes of no stated type count as text.
	isText, isNumber, isTime bool
	// isInt64 says that the numbers are plain signed integers of 64 bits.
	isInt64 bool
}

// writer appends a value that is not null.
type writer func(text []byte, value parquet.Value) []byte

// lengthOf returns how many bytes of text the values hold.
func (k kind) lengthOf(values []parquet.Value) (length uint64) {
	if !k.isText {
		return 0
	}
	for _, value := range values {
		length += uint64(len(value.ByteArray()))
	}
	return length
}

// kindOf goes by the logical type, which says what the stored bits mean, if the column has one.
func kindOf(stored parquet.Type, element schema.SchemaElement) (kind, error) {
	logical := element.LogicalType.Value
	if converted := stored.LogicalType(); logical == nil && converted != nil { // as old files state it
		logical = converted.Value
	}

	switch t := logical.(type) {
	case *schema.StringType, *schema.EnumType, *schema.JsonType:
		return kind{write: writeString, isText: true}, nil
	case *schema.UUIDType:
		return kind{write: writeUUID}, nil
	case *schema.Float16Type:
		return kind{write: writeFloat16, isNumber: true}, nil
	case *schema.DecimalType:
		return decimalKind(int(t.Scale))
	case *schema.DateType:
		return kind{write: writeDate, isTime: true}, nil
	case *schema.TimeType:
		return kind{write: timeWriter(t.Unit, "15:04:05.999999999")}, nil
	case *schema.TimestampType:
		if t.IsAdjustedToUTC {
			return kind{write: timeWriter(t.Unit, time.RFC3339Nano), isTime: true}, nil
		}
		return kind{write: withoutZone(timeWriter(t.Unit, time.RFC3339Nano)), isTime: true}, nil
	case *schema.IntType:
		if !t.IsSigned {
			return kind{write: writeUnsigned, isNumber: true}, nil
		}
	}
	return plainKind(parquet.Kind(element.Type.V)), nil
}

func plainKind(stored parquet.Kind) kind {
	switch stored {
	case parquet.Boolean:
		return kind{write: writeBoolean}
	case parquet.Int32, parquet.Int64:
		return kind{write: writeInteger, isNumber: true, isInt64: stored == parquet.Int64}
	case parquet.Int96:
		return kind{write: writeInt96, isTime: true}
	case parquet.Float:
		return kind{write: writeFloat32, isNumber: true}
	case parquet.Double:
		return kind{write: writeFloat64, isNumber: true}
	default:
		return kind{write: writeBytes, isText: true}
	}
}

func writeString(text []byte, value parquet.Value) []byte {
	return append(text, bytes.TrimSpace(value.ByteArray())...)
}

// writeBytes writes in hexadecimal what is no text.
func writeBytes(text []byte, value parquet.Value) []byte {
	data := value.ByteArray()
	if utf8.Valid(data) && !bytes.ContainsFunc(data, unicode.IsControl) {
		return append(text, data...)
	}
	return hex.AppendEncode(append(text, "0x"...), data)
}

func writeUUID(text []byte, value parquet.Value) []byte {
	return append(text, uuid.UUID(value.ByteArray()).String()...)
}

func writeBoolean(text []byte, value parquet.Value) []byte {
	return strconv.AppendBool(text, value.Boolean())
}

func integerOf(value parquet.Value) int64 {
	if value.Kind() == parquet.Int32 {
		return int64(value.Int32())
	}
	return value.Int64()
}

func writeInteger(text []byte, value parquet.Value) []byte {
	return strconv.AppendInt(text, integerOf(value), 10)
}

func writeUnsigned(text []byte, value parquet.Value) []byte {
	if value.Kind() == parquet.Int32 {
		return strconv.AppendUint(text, uint64(value.Uint32()), 10)
	}
	return strconv.AppendUint(text, value.Uint64(), 10)
}

func writeFloat32(text []byte, value parquet.Value) []byte {
	return writeFloat(text, float64(value.Float()), 32)
}

func writeFloat64(text []byte, value parquet.Value) []byte {
	return writeFloat(text, value.Double(), 64)
}

// writeFloat16 decodes 1 bit of sign, 5 bits of exponent and 10 bits of fraction.
func writeFloat16(text []byte, value parquet.Value) []byte {
	bits := binary.LittleEndian.Uint16(value.ByteArray())
	exponent := int(bits >> 10 & 0x1f)
	fraction := float64(bits&0x3ff) / 1024

	x := math.Ldexp(1+fraction, exponent-15)
	switch {
	case exponent == 0:
		x = math.Ldexp(fraction, -14)
	case exponent == 0x1f && fraction == 0:
		x = math.Inf(1)
	case exponent == 0x1f:
		x = math.NaN()
	}
	if bits>>15 == 1 {
		x = -x
	}
	return writeFloat(text, x, 32)
}

// writeFloat writes 7.0 as 7, since pandas stores whole numbers as floats if some are missing.
// NaN counts as null.
func writeFloat(text []byte, x float64, bits int) []byte {
	size := math.Abs(x)
	switch {
	case math.IsNaN(x):
		return text
	case size < 1e18 && x == math.Trunc(x):
		return strconv.AppendInt(text, int64(x), 10)
	case size < 1e9 && math.Round(x*1000)/1000 == x && bits == 64:
		return writeThousandths(text, x)
	case size < 1e-6 || size >= 1e21:
		return strconv.AppendFloat(text, x, 'e', -1, bits)
	}
	return strconv.AppendFloat(text, x, 'f', -1, bits)
}

// writeThousandths is the short way for a number with one, two or three decimal places.
func writeThousandths(text []byte, x float64) []byte {
	if x < 0 {
		text = append(text, '-')
	}
	thousandths := int64(math.Round(math.Abs(x) * 1000))
	text = strconv.AppendInt(text, thousandths/1000, 10)
	text = append(text, '.')
	for rest := thousandths % 1000; rest > 0; rest = rest % 100 * 10 {
		text = append(text, byte('0'+rest/100))
	}
	return text
}

// decimalKind is for whole numbers whose last digits, as many as the scale says, follow the point.
func decimalKind(scale int) (kind, error) {
	const largestScale = 1000
	if scale < 0 || scale > largestScale {
		return kind{}, fmt.Errorf("a column claims to have %d decimal places", scale)
	}

	write := func(text []byte, value parquet.Value) []byte {
		digits, isNegative := strings.CutPrefix(unscaled(value), "-")
		if isNegative {
			text = append(text, '-')
		}
		digits = strings.Repeat("0", max(0, scale+1-len(digits))) + digits
		point := len(digits) - scale
		text = append(text, digits[:point]...)
		if fraction := strings.TrimRight(digits[point:], "0"); fraction != "" {
			text = append(text, '.')
			text = append(text, fraction...)
		}
		return text
	}
	return kind{write: write, isNumber: true}, nil
}

// unscaled returns the digits of a decimal. Bytes hold them in two's complement, the highest first.
func unscaled(value parquet.Value) string {
	if value.Kind() == parquet.Int32 || value.Kind() == parquet.Int64 {
		return strconv.FormatInt(integerOf(value), 10)
	}
	data := value.ByteArray()
	number := new(big.Int).SetBytes(data)
	if len(data) > 0 && data[0] >= 0x80 {
		wrap := new(big.Int).Lsh(big.NewInt(1), uint(8*len(data)))
		number.Sub(number, wrap)
	}
	return number.String()
}

const secondsPerDay = 24 * 60 * 60

func writeDate(text []byte, value parquet.Value) []byte {
	return time.Unix(integerOf(value)*secondsPerDay, 0).UTC().AppendFormat(text, time.DateOnly)
}

// timeWriter is for a count of units since 1970, or since midnight.
func timeWriter(unit schema.TimeUnit, layout string) writer {
	timeOf := func(nanoseconds int64) time.Time { return time.Unix(0, nanoseconds) }
	switch unit.Value.(type) {
	case *schema.MilliSeconds:
		timeOf = time.UnixMilli
	case *schema.MicroSeconds:
		timeOf = time.UnixMicro
	}
	return func(text []byte, value parquet.Value) []byte {
		return timeOf(integerOf(value)).UTC().AppendFormat(text, layout)
	}
}

// withoutZone drops the Z at the end of a time, which leaves its zone to --time-zone.
func withoutZone(write writer) writer {
	return func(text []byte, value parquet.Value) []byte {
		text = write(text, value)
		return text[:len(text)-1]
	}
}

// writeInt96 is for the times of Spark and Hive: nanoseconds since midnight, and a Julian day.
func writeInt96(text []byte, value parquet.Value) []byte {
	const julianDayOf1970 = 2_440_588
	parts := value.Int96()
	nanoseconds := int64(parts[1])<<32 | int64(parts[0])
	days := int64(parts[2]) - julianDayOf1970
	return time.Unix(days*secondsPerDay, nanoseconds).UTC().AppendFormat(text, time.RFC3339Nano)
}
