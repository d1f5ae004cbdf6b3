// Package number reads decimal numbers as people and spreadsheets write them,
// correctly rounded, and works out which decimal mark a file uses.
package number

import (
	"encoding/binary"
	"math"
	"math/bits"
	"strconv"
	"strings"
)

const (
	maxDigits    = 19 // any 19 digits fit a uint64
	maxExactTen  = 22 // 10²² is the last power of ten that a float64 holds exactly
	maxExactFive = 27 // 5²⁷ is the last power of five that a uint64 holds
)

var powersOfFive = func() (powers [maxExactFive + 1]uint64) {
	powers[0] = 1
	for k := 1; k < len(powers); k++ {
		powers[k] = 5 * powers[k-1]
	}
	return powers
}()

var powersOfTen = func() (powers [maxExactTen + 1]float64) {
	for k := range powers {
		powers[k] = math.Ldexp(float64(powersOfFive[k]), k)
	}
	return powers
}()

// Scan reads the number that starts text, in the form [±]digits[mark digits][e±digits],
// and returns it with its length in bytes. The length is 0 if there is none. A
// number too large for a float64 is infinite.
func Scan(text []byte, mark byte) (value float64, length int) {
	if len(text) == 0 {
		return 0, 0
	}
	var sign uint64
	if text[0] == '-' {
		sign = 1
	}
	start := int(sign)
	if text[0] == '+' {
		start = 1
	}
	var mantissa uint64
	i := start
	for ; i < len(text) && text[i]-'0' < 10; i++ {
		mantissa = mantissa*10 + uint64(text[i]-'0')
	}
	digits, exponent := i-start, 0
	if i < len(text) && text[i] == mark {
		first := i + 1
		mantissa, i = appendDigits(mantissa, text, first)
		exponent = first - i
		digits -= exponent
	}
	if digits == 0 {
		return 0, 0
	}
	if i < len(text) && text[i]|0x20 == 'e' {
		power, size := scanExponent(text[i:])
		exponent, i = exponent+power, i+size
	}
	if digits > maxDigits && digits-leadingZeros(text[start:i], mark) > maxDigits {
		return parseSlowly(text[:i], mark), i
	}
	value, exact := scale(mantissa, exponent)
	if !exact {
		return parseSlowly(text[:i], mark), i
	}
	return math.Float64frombits(math.Float64bits(value) | sign<<63), i
}

var smallPowers = [...]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8}

// appendDigits extends mantissa with the digits at text[i:], up to eight in one step.
func appendDigits(mantissa uint64, text []byte, i int) (extended uint64, end int) {
	const ones = 0x0101010101010101
	for i+8 <= len(text) {
		word := binary.LittleEndian.Uint64(text[i:]) ^ '0'*ones
		// A byte is above 9 if it, or it plus 0x76, has the top bit set.
		count := bits.TrailingZeros64((word|(word+0x76*ones))&(0x80*ones)) / 8
		word <<= 64 - 8*count
		word = (word*10 + word>>8) & 0x00ff00ff00ff00ff
		word = (word*100 + word>>16) & 0x0000ffff0000ffff
		word = (word*10000 + word>>32) & 0xffffffff
		mantissa, i = mantissa*smallPowers[count]+word, i+count
		if count < 8 {
			return mantissa, i
		}
	}
	for ; i < len(text) && text[i]-'0' < 10; i++ {
		mantissa = mantissa*10 + uint64(text[i]-'0')
	}
	return mantissa, i
}

// scanExponent reads "e±digits". Without digits, the e is not part of the number.
func scanExponent(text []byte) (power, length int) {
	i, sign := 1, 1
	if i < len(text) && (text[i] == '-' || text[i] == '+') {
		if text[i] == '-' {
			sign = -1
		}
		i++
	}
	for ; i < len(text) && text[i]-'0' < 10; i++ {
		power, length = min(power*10+int(text[i]-'0'), 1e8), i+1
	}
	return sign * power, length
}

func leadingZeros(text []byte, mark byte) int {
	zeros := 0
	for _, b := range text {
		if b == '0' {
			zeros++
		} else if b != mark {
			break
		}
	}
	return zeros
}

// scale gives mantissa × 10^exponent where that takes a single rounding.
func scale(mantissa uint64, exponent int) (value float64, exact bool) {
	switch {
	case mantissa < 1<<53 && -maxExactTen <= exponent && exponent <= 0:
		return float64(int64(mantissa)) / powersOfTen[-exponent], true
	case mantissa < 1<<53 && 0 < exponent && exponent <= maxExactTen:
		return float64(int64(mantissa)) * powersOfTen[exponent], true
	case mantissa == 0 || exponent > 0 || exponent < -maxExactFive:
		return 0, false
	}
	// m/10ᵏ = (m/5ᵏ)·2⁻ᵏ. The integer quotient has 62 or 63 bits; setting its last
	// bit for a remainder makes the conversion round as the true quotient would.
	divisor := powersOfFive[-exponent]
	up, down := bits.LeadingZeros64(mantissa), bits.LeadingZeros64(divisor)
	mantissa <<= up
	quotient, remainder := bits.Div64(mantissa>>2, mantissa<<62, divisor<<down)
	if remainder != 0 {
		quotient |= 1
	}
	twoToThe := math.Float64frombits(uint64(1023+exponent+down-up-62) << 52)
	return float64(int64(quotient)) * twoToThe, true
}

func parseSlowly(text []byte, mark byte) float64 {
	// The syntax has been checked, and on overflow the result is the infinity that we want.
	value, _ := strconv.ParseFloat(strings.Replace(string(text), string(rune(mark)), ".", 1), 64)
	return value
}
