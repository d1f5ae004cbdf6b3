package fetch

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
)

const (
	filesPerPage   = 1000 // the service returns nothing for more
	maxListedFiles = 1_000_000
)

// readCatalogue asks BioStudies, at the study's API address, which files it holds.
func (c *client) readCatalogue(ctx context.Context, address, accession string) (catalogue, error) {
	study, err := getPage(ctx, c, address, parseStudy)
	if err != nil {
		return catalogue{}, withRemedy(ctx, err, func(err error) error { return explainStudyFailure(accession, err) })
	}
	if study.accession != "" && !strings.EqualFold(study.accession, accession) {
		return catalogue{}, byHand(fmt.Errorf("%s describes another study, %.40q", address, study.accession))
	}
	return study, nil
}

func explainStudyFailure(accession string, err error) error {
	status, ok := errors.AsType[*statusError](err)
	if !ok {
		return byHand(err)
	}
	reply, _ := parseJSON[struct{ ErrorMessage string }](status.body) // any other body has no message
	switch {
	case status.code == http.StatusNotFound:
		remedy := "check the accession"
		if number, imported := strings.CutPrefix(accession, "E-GEOD-"); imported {
			remedy += ", or try its source in GEO: workbench fetch GSE" + number
		}
		return fmt.Errorf("%w: ArrayExpress has no public study %s, which may be unreleased or withdrawn; %s", err, accession, remedy)
	case status.code == http.StatusForbidden && reply.ErrorMessage != "":
		return fmt.Errorf("%w: %s is not open to the public (%.200q); ask its authors for the files and give them to `workbench ingest`",
			err, accession, reply.ErrorMessage)
	case status.code == http.StatusForbidden:
		err = fmt.Errorf("%w: the service, or a proxy before it, blocks this program's requests", err)
	}
	return byHand(err)
}

// addFileLists adds the files that a study keeps in separate lists. One route gives
// them all, but it is undocumented, so each list's own file stands in for it.
// Only a list of processed data is indispensable.
func (c *client) addFileLists(ctx context.Context, study *catalogue, address string, host fileHost) error {
	if len(study.fileLists) == 0 {
		return nil
	}
	all, routeErr := c.readFileList(ctx, address)
	if routeErr == nil {
		study.files = append(study.files, all...)
		return nil
	}
	for _, list := range study.fileLists {
		files, err := c.readListFile(ctx, list, host)
		switch {
		case err != nil && list.processed:
			return errors.Join(routeErr, err)
		case err != nil:
			study.unreadLists = append(study.unreadLists, list.name)
		}
		study.files = append(study.files, files...)
	}
	return ctx.Err()
}

// readListFile reads the JSON array of files that a section's "File List" names.
func (c *client) readListFile(ctx context.Context, list fileList, host fileHost) ([]listedFile, error) {
	name := list.name
	if !strings.HasSuffix(strings.ToLower(name), ".json") {
		name += ".json"
	}
	if !isSafeName(name) {
		return nil, fmt.Errorf("the study names the file list %.200q, which is not a safe name", list.name)
	}
	var failures []error
	for _, address := range host.addresses(name) {
		nodes, err := getPage(ctx, c, address, parseJSON[[]node])
		if err != nil {
			failures = append(failures, err)
			continue
		}
		files := make([]listedFile, len(nodes))
		for i, file := range nodes {
			files[i] = file.asFile(list.processed)
		}
		return files, nil
	}
	return nil, errors.Join(failures...)
}

type filePage struct {
	Items []struct {
		node
		Section string
	}
	Pagination struct{ Total int }
}

// readFileList pages through all the files of a study. Past the end the service
// repeats its last page, so only the total says when to stop.
func (c *client) readFileList(ctx context.Context, address string) ([]listedFile, error) {
	var files []listedFile
	for offset := 0; ; offset += filesPerPage {
		pageAddress := fmt.Sprintf("%s/files?limit=%d&offset=%d", address, filesPerPage, offset)
		page, err := getPage(ctx, c, pageAddress, parseJSON[filePage])
		if err != nil {
			return nil, err
		}
		total := page.Pagination.Total
		if total > maxListedFiles {
			return nil, fmt.Errorf("%s lists %d files, over the limit of %d", pageAddress, total, maxListedFiles)
		}
		if total <= 0 || len(page.Items) < min(filesPerPage, total-offset) {
			return nil, fmt.Errorf("%s gives only part of the study's file list", pageAddress)
		}
		for _, item := range page.Items {
			files = append(files, item.asFile(namesProcessedData(item.Section)))
		}
		if offset+filesPerPage >= total {
			return files, nil
		}
	}
}
