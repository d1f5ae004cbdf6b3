package cluster

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/gob"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"

	"workbench/internal/disk"
)

// write makes a file, whole or not at all, and returns its digest.
func (f *Folder) write(name string, content func(io.Writer) error) (digest string, err error) {
	defer func() {
		if err != nil {
			err = fmt.Errorf("cannot write %s: %w; check your permissions and the room on the disk", f.shown(name), err)
		}
	}()
	// A workflow manager may have cleared a subfolder away, and some ways of copying drop an empty one.
	if err := disk.MakeFolder(filepath.Dir(f.file(name)), f.access); err != nil {
		return "", err
	}
	draft, err := disk.NewDraft(f.file(name), f.access)
	if err != nil {
		return "", err
	}
	defer draft.Discard()
	hash := sha256.New()
	out := bufio.NewWriterSize(io.MultiWriter(draft, hash), 1<<20)
	if err := errors.Join(content(out), out.Flush()); err != nil {
		return "", err
	}
	return hex.EncodeToString(hash.Sum(nil)), draft.Publish()
}

// A sealed file is this line, one value in Go's gob encoding, which unlike JSON holds NaN, and the SHA-256 of both.
var sealedHeader = fmt.Sprintf("workbench plan, layout %d\n", layout)

func (f *Folder) writeSealed(name string, value any) (digest string, err error) {
	return f.write(name, func(out io.Writer) error {
		seal := sha256.New()
		sealed := io.MultiWriter(out, seal)
		_, headerErr := io.WriteString(sealed, sealedHeader)
		valueErr := gob.NewEncoder(sealed).Encode(value)
		_, sealErr := out.Write(seal.Sum(nil))
		return errors.Join(headerErr, valueErr, sealErr)
	})
}

// readSealed decodes nothing until the file matches its seal, and also the digest if one is given.
func (f *Folder) readSealed(name, digest string, target any) error {
	content, err := os.ReadFile(f.file(name))
	if err != nil {
		return err
	}
	if !bytes.HasPrefix(content, []byte(sealedHeader)) {
		return fmt.Errorf("%s is not a file that this workbench wrote", f.shown(name))
	}
	body := content[:max(len(content)-sha256.Size, len(sealedHeader))]
	if seal := sha256.Sum256(body); !bytes.Equal(seal[:], content[len(body):]) {
		return fmt.Errorf("%s is damaged or cut short", f.shown(name))
	}
	if digest != "" && fmt.Sprintf("%x", sha256.Sum256(content)) != digest {
		return fmt.Errorf("%s is not the file that was planned", f.shown(name))
	}
	if err := gob.NewDecoder(bytes.NewReader(body[len(sealedHeader):])).Decode(target); err != nil {
		return fmt.Errorf("%s holds something else (%w)", f.shown(name), err)
	}
	return nil
}

// writeValues writes one sample after another, as little-endian float64.
func (f *Folder) writeValues(rows [][]float64) (digest string, err error) {
	return f.write(valuesFile, func(out io.Writer) error {
		var encoded []byte
		for _, row := range rows {
			encoded = encoded[:0]
			for _, x := range row {
				encoded = binary.LittleEndian.AppendUint64(encoded, math.Float64bits(x))
			}
			if _, err := out.Write(encoded); err != nil {
				return err
			}
		}
		return nil
	})
}

// readValues checks the whole file, and keeps only the wanted rows, in the order in which they are asked for.
func (f *Folder) readValues(digest string, features int, wanted []int) ([][]float64, error) {
	file, err := os.Open(f.file(valuesFile))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	places := map[int]int{}
	for place, row := range wanted {
		places[row] = place
	}
	hash := sha256.New()
	in, encoded := io.TeeReader(bufio.NewReaderSize(file, 1<<20), hash), make([]byte, 8*features)
	rows := make([][]float64, len(wanted))
	for row := 0; err == nil; row++ {
		_, err = io.ReadFull(in, encoded)
		if place, isWanted := places[row]; isWanted {
			rows[place] = make([]float64, features)
			for j := range features {
				rows[place][j] = math.Float64frombits(binary.LittleEndian.Uint64(encoded[8*j:]))
			}
		}
	}
	if !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, err
	}
	if hex.EncodeToString(hash.Sum(nil)) != digest {
		return nil, fmt.Errorf("%s is damaged, or is not the file that was planned", f.shown(valuesFile))
	}
	return rows, nil
}
