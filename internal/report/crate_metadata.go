package report

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"hash"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"workbench/internal/cohort"
	"workbench/internal/record"
)

const (
	crateMetadataName  = "ro-crate-metadata.json"
	crateSpecification = "https://w3id.org/ro/crate/1.2"
)

type link struct {
	ID string `json:"@id"`
}

// entity is a node of the crate's graph, in schema.org's terms.
type entity struct {
	ID             string `json:"@id"`
	Type           string `json:"@type"`
	Name           string `json:"name,omitempty"`
	Description    string `json:"description,omitempty"`
	ConformsTo     link   `json:"conformsTo,omitzero"`
	About          link   `json:"about,omitzero"`
	DatePublished  string `json:"datePublished,omitempty"`
	License        string `json:"license,omitempty"`
	HasPart        []link `json:"hasPart,omitempty"`
	Mentions       link   `json:"mentions,omitzero"`
	EncodingFormat string `json:"encodingFormat,omitempty"`
	ContentSize    string `json:"contentSize,omitempty"`
	SHA256         string `json:"sha256,omitempty"`
	URL            string `json:"url,omitempty"`
	Version        string `json:"version,omitempty"`
	Agent          link   `json:"agent,omitzero"`
	Instrument     link   `json:"instrument,omitzero"`
	Object         []link `json:"object,omitempty"`
	Result         []link `json:"result,omitempty"`
	ActionStatus   link   `json:"actionStatus,omitzero"`
	StartTime      string `json:"startTime,omitempty"`
	EndTime        string `json:"endTime,omitempty"`
	Error          string `json:"error,omitempty"`
}

type crateMetadata struct {
	root, action entity
	others       []entity
}

func newCrateMetadata(s Subject, inputs []cohort.Source) *crateMetadata {
	status := "FailedActionStatus"
	switch s.Status {
	case record.Done:
		status = "CompletedActionStatus"
	case record.Unfinished:
		status = "ActiveActionStatus"
	case record.Failed, record.Interrupted:
	}
	m := &crateMetadata{
		root: entity{
			ID: "./", Type: "Dataset", Name: s.Title(), Description: strings.Join(slices.Concat(s.Alerts(), s.Caveats(), []string{HeadSentence(s.Head)}), " "),
			DatePublished: time.Now().UTC().Format(time.RFC3339), Mentions: link{"#run"},
			License: "Not recorded: the terms are those of the study that owns the data.",
		},
		action: entity{
			ID: "#run", Type: "CreateAction", Name: s.Title(), Description: s.Command,
			Agent: link{"#user"}, Instrument: link{"#workbench"}, ActionStatus: link{"http://schema.org/" + status},
			StartTime: s.StartedAt, EndTime: s.EndedAt, Error: s.Message,
		},
		others: []entity{
			{ID: "#user", Type: "Person", Name: s.Actor},
			{ID: "#workbench", Type: "SoftwareApplication", Name: "workbench", Version: s.ProgramVersion, Description: "commit " + s.ProgramCommit},
		},
	}
	for i, input := range inputs { // described, not included, so not of type File
		id := fmt.Sprintf("#input-%d", i+1)
		m.action.Object = append(m.action.Object, link{id})
		m.others = append(m.others, entity{
			ID: id, Type: "DigitalDocument", Name: input.Name, Description: input.Role,
			ContentSize: strconv.FormatInt(input.Size, 10), SHA256: input.SHA256, URL: input.URL,
		})
	}
	return m
}

// fingerprint takes the size and the digest of what is written to it.
type fingerprint struct {
	size   int64
	digest hash.Hash
}

func newFingerprint() *fingerprint { return &fingerprint{digest: sha256.New()} }

func (f *fingerprint) Write(data []byte) (int, error) {
	f.size += int64(len(data))
	return f.digest.Write(data)
}

func (m *crateMetadata) addFile(file crateFile, content *fingerprint) {
	m.root.HasPart = append(m.root.HasPart, link{file.name})
	m.action.Result = append(m.action.Result, link{file.name})
	m.others = append(m.others, entity{
		ID: file.name, Type: "File", Name: file.name, Description: file.description, EncodingFormat: file.mediaType,
		ContentSize: strconv.FormatInt(content.size, 10), SHA256: hex.EncodeToString(content.digest.Sum(nil)),
	})
}

func (m *crateMetadata) write(w io.Writer) error {
	descriptor := entity{ID: crateMetadataName, Type: "CreativeWork", ConformsTo: link{crateSpecification}, About: link{"./"}}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(struct {
		Context string   `json:"@context"`
		Graph   []entity `json:"@graph"`
	}{crateSpecification + "/context", append([]entity{descriptor, m.root, m.action}, m.others...)})
}
