package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"workbench/internal/disk"
	"workbench/internal/fetch"
	"workbench/internal/ingest"
	"workbench/internal/provenance"
)

func newFetchCommand(a *app) *cobra.Command {
	var o ingestOptions
	var download fetch.Options
	cmd := &cobra.Command{
		Use:   "fetch ACCESSION",
		Short: "Download an ArrayExpress or GEO study and ingest it",
		Long: `Download the processed data and the annotations of an ArrayExpress study (E-XXXX-n) or a GEO series
(GSEn) into a cache, and ingest them. Their URLs and digests are stored with the version.`,
		Example: `  workbench fetch E-GEOD-33070 --name kidney
  workbench fetch GSE14520 --platform GPL571`,
		Args:              takes(1, 1),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              a.does(func(ctx context.Context, args []string) error { return a.fetch(ctx, args[0], download, o) }),
	}
	cmd.Flags().StringVar(&download.Platform, "platform", "", "`GPLn` to take from a GEO series that has several")
	cmd.Flags().BoolVar(&download.Refresh, "refresh", false, "download again what the cache holds")
	addSettings(cmd, cmd.Flags(), "biostudies_url", "geo_url", "cache_dir")
	o.bind(cmd)
	return cmd
}

func (a *app) fetch(ctx context.Context, accession string, download fetch.Options, o ingestOptions) error {
	download.BioStudiesURL, download.GEOURL, download.CacheDir = a.config.BioStudiesURL, a.config.GEOURL, a.config.CacheDir
	download.UserAgent, download.Progress, download.Say = "workbench/"+provenance.Version(), a.track("Downloading"), a.out.Inform
	if download.CacheDir == "" {
		cache, err := os.UserCacheDir()
		if err != nil {
			return fmt.Errorf("there is no folder for downloads (%w); name one with --cache-dir", err)
		}
		download.CacheDir = filepath.Join(disk.Joinable(cache), "workbench")
	}
	if err := a.checkDatabase(ctx); err != nil {
		return err
	}
	study, err := fetch.Fetch(ctx, accession, download)
	if err != nil {
		return err
	}
	o.name = cmp.Or(o.name, study.Name)
	for _, file := range study.Files {
		o.read.Paths = append(o.read.Paths, file.Path)
	}
	read, err := ingest.Read(ctx, a.readerOptions(o))
	if err != nil {
		return err
	}
	if err := study.Credit(read); err != nil {
		return err
	}
	return a.saveDataset(ctx, o, read)
}
