package ingest

import (
	"fmt"
	"maps"
	"strings"
	"testing"
)

// perSample writes the same files for S1 and S2. In names and content, @ stands for the sample's number.
func perSample(each files, besides files) files {
	all := files{}
	maps.Copy(all, besides)
	for name, content := range each {
		for n := 1; n <= 2; n++ {
			number := fmt.Sprint(n)
			all[strings.ReplaceAll(name, "@", number)] = strings.ReplaceAll(content, "@", number)
		}
	}
	return all
}

func TestSTAR(t *testing.T) {
	const counts = "N_unmapped→9→9→9\nN_noFeature→9→9→9\ng1→@0→@1→@2\ng2→@3→@4→@5\n"
	star := perSample(files{"S@_ReadsPerGene.out.tab": counts, "S@_SJ.out.tab": "1→5→9→1→1→0→7→0→30\n1→6→9→1→1→0→7→0→30\n"}, files{"ages.tsv": ages})
	checkExamples(t, []example{
		{name: "which strand", files: star, refusal: `--value-column: "unstranded", "forward", "reverse"`},
		{name: "by name", files: star, options: Options{ValueColumn: "Forward"}, want: "S1,S2 g1=11,21 g2=14,24 | age=34,51", note: "STAR…rows set aside"},
		{name: "by number", files: star, options: Options{ValueColumn: "4"}, want: "S1,S2 g1=12,22 g2=15,25 | age=34,51"},
		{name: "a folder a sample, in an archive", files: files{"m": zipOf(perSample(files{"S@/ReadsPerGene.out.tab": counts}, nil))},
			options: Options{ValueColumn: "unstranded"}, want: "S1,S2 g1=10,20 g2=13,23 |"},
		{name: "one file", files: files{"AReadsPerGene.out.tab": "g1→1→2→3\n"}, options: Options{ValueColumn: "reverse"}, want: "A g1=3 |"},
	})
}

func TestSalmonAndRSEM(t *testing.T) {
	const header = "Name→Length→EffectiveLength→TPM→NumReads\n"
	salmon := perSample(files{
		"q/S@/quant.sf": header + "t→9→8.5→@.5→@0\n", "q/S@/quant.genes.sf": header + "g→9→8.5→@.25→@1\n",
		"q/S@/aux_info/ambig_info.tsv": "UniqueCount→AmbigCount\n5→0\n6→7\n",
	}, nil)
	rsem := perSample(files{
		"S@.genes.results":    "gene_id→transcript_id(s)→length→expected_count→TPM→FPKM\ng→t→9→@→@.5→3\n",
		"S@.isoforms.results": "transcript_id→gene_id→length→expected_count→TPM→FPKM→IsoPct\nt→g→9→@0→@.25→3→100\n",
	}, nil)
	checkExamples(t, []example{
		{name: "which file", files: salmon, refusal: `2 matrices…--matrix: "quant.genes.sf", "quant.sf"`},
		{name: "which value", files: salmon, options: Options{Matrix: "quant.sf"}, refusal: `--value-column: "TPM", "NumReads"`},
		{name: "transcripts", files: salmon, options: Options{Matrix: "quant.sf", ValueColumn: "tpm"}, want: "S1,S2 t=1.5,2.5 |"},
		{name: "genes", files: salmon, options: Options{Matrix: "quant.genes.sf", ValueColumn: "NumReads"}, want: "S1,S2 g=11,21 |"},
		{name: "nested", files: perSample(files{"S@/salmon/out/quant.sf": header + "t→9→8.5→@.5→@0\n"}, nil), options: Options{ValueColumn: "TPM"}, want: "S1,S2 t=1.5,2.5 |"},
		{name: "one sample", files: files{"S1/quant.sf": header + "t→9→8.5→1.5→7\n"}, options: Options{ValueColumn: "TPM"}, want: "S1 t=1.5 |"},
		{name: "RSEM", files: rsem, options: Options{Matrix: "isoforms", ValueColumn: "TPM"}, want: "S1,S2 t=1.25,2.25 |"},
	})
}

func TestASampleWhoseFileIsBrokenIsNamed(t *testing.T) {
	beside := func(content string) files {
		return perSample(files{"S@/ReadsPerGene.out.tab": "N_unmapped→9→9→9\ng1→@0→@1→@2\n"}, files{"S3/ReadsPerGene.out.tab": content})
	}
	forward := Options{ValueColumn: "forward"}
	checkExamples(t, []example{
		{name: "empty", files: beside(""), options: forward, want: "S1,S2 g1=11,21 |", note: "warning: samples left out…S3/ReadsPerGene.out.tab (it is empty)"},
		{name: "edited", files: beside("N_unmapped→NA→9→9\ng1→30→31→32\ng2→1→2→3\n"), options: forward, refusal: "S3/ReadsPerGene.out.tab (its first rows are not as STAR…move it out"},
		{name: "whole", files: beside("N_unmapped→9→9→9\ng1→30→31→32\n"), options: forward, want: "S1,S2,S3 g1=11,21,31 |", lacks: "left out"},
	})
}

func TestAnUnknownTool(t *testing.T) {
	unknown := perSample(files{"S@.tsv": "gene→unique→multi\ng→@0→@1\n"}, nil)
	checkExamples(t, []example{
		{name: "alone", files: unknown, refusal: "if each file is one sample…--value-column"},
		{name: "with its column", files: unknown, options: Options{ValueColumn: "multi"}, want: "S1,S2 g=11,21 |"},
	})
}

func TestGDCDownload(t *testing.T) {
	download := files{
		"gdc/id@/f@.rna_seq.augmented_star_gene_counts.tsv": "# gene-model: GENCODE v36\n" +
			"gene_id→gene_name→unstranded→stranded_first→stranded_second→tpm_unstranded\nN_unmapped→→9→9→9→\ng→G→@0→@1→@2→@.5\n",
		"gdc/id@/annotations.txt": "id→submitter_id→notes\nid@→x→y\n",
	}
	sheet := func(second string) string {
		return strings.ReplaceAll("File ID→File Name→Case ID→Sample ID\nid2→f2~→TCGA-AA-0001→"+second+"\nid1→f1~→TCGA-AA-0001→TCGA-AA-0001-01A\n",
			"~", ".rna_seq.augmented_star_gene_counts.tsv")
	}
	const clinical = "case_id→case_submitter_id→age→treatment_type\nu→TCGA-AA-0001→41→Radiation\nu→TCGA-AA-0001→41→Drugs\n"
	for name, c := range map[string]struct {
		besides      files
		sampleColumn string
		samples      string
	}{
		"with its sheet":    {files{"sheet.tsv": sheet("TCGA-AA-0001-11A"), "clinical.tsv": clinical, "exposure.tsv": "case_id→case_submitter_id→bmi\n"}, "", "TCGA-AA-0001-01A,TCGA-AA-0001-11A"},
		"joined by a flag":  {files{"sheet.tsv": sheet("TCGA-AA-0001-11A"), "clinical.tsv": clinical}, "File ID", "TCGA-AA-0001-01A,TCGA-AA-0001-11A"},
		"two files of one":  {files{"sheet.tsv": sheet("TCGA-AA-0001-01A"), "clinical.tsv": clinical}, "", "TCGA-AA-0001-01A,TCGA-AA-0001-01A#2"},
		"without its sheet": {files{"mine.tsv": "file→age\nf2.rna_seq.augmented_star_gene_counts.tsv→41\nf1.rna_seq.augmented_star_gene_counts.tsv→41\n"}, "", "id1,id2"},
	} {
		t.Run(name, func(t *testing.T) {
			read, err := perSample(download, c.besides).read(t, Options{ValueColumn: "reverse", SampleColumn: c.sampleColumn})
			if err != nil {
				t.Fatal(err)
			}
			got := render(read, read.Samples)
			if !containsInOrder(got, c.samples+" g=12,22 |…File ID='id1','id2'") || !strings.Contains(got, "age=41,41") || strings.Contains(got, "notes") {
				t.Errorf("got %s", got)
			}
		})
	}
}

func TestProteomicsAndUnsupportedFormats(t *testing.T) {
	const (
		groups = "Protein IDs→Number of proteins→Score→Intensity→Intensity A→Intensity B→iBAQ peptides→LFQ intensity A→LFQ intensity B\n" +
			"Q1→1→50.5→9→4→5→7→1.5→2.5\nREV__Q2→1→3→9→6→7→7→0→3\n"
		tmt  = "Protein IDs→Reporter intensity corrected 1→Reporter intensity corrected 1 x→Reporter intensity 1 x→Reporter intensity count 1 x\nQ1→9→1→2→3\n"
		wide = "Study→NPX Manager\nNPX data\nPanel→I→I→I→I\nAssay→IL8→IL6→Inc Ctrl 1→Plate ID\nUniprot ID→P1→P2→→\nOlinkID→OID1→OID2→OID3→\n\n" +
			"S1→1.5→2→9→p1\nS2→3→No Data→9→p2\nCONTROL_SAMPLE_1→9→9→9→p1\n\nLOD→1→1→→\nMissing Data freq.→0%→50%→→\n"
		long = "SampleID;OlinkID;Assay;PlateID;LOD;NPX\nS1;OID1;IL8;p1;1;1,5\nS1;OID2;IL6;p1;2;2\nS2;OID1;IL8;p2;1;3\nS2;OID2;IL6;p2;2;4\n" +
			"CONTROL_SAMPLE;OID1;IL8;p1;1;7\nCONTROL_SAMPLE;OID1;IL8;p2;1;8\n"
		rcc = "<Header>\nFileVersion,1.7\n</Header>\n<Sample_Attributes>\nID,S@\n</Sample_Attributes>\n<Code_Summary>\nCodeClass,Name,Accession,Count\nEndogenous,G,NM_1,5\n"
	)
	sparse := files{"matrix.mtx.gz": gzipOf("%%MatrixMarket matrix coordinate integer general\n1 1 1\n1 1 5\n"), "features.tsv": "ENSG1→A→Gene Expression\nENSG2→B→Gene Expression\n"}
	checkExamples(t, []example{
		{name: "MaxQuant", files: files{"m": groups}, want: "A,B Q1=1.5,2.5 REV__Q2=0,3 |", note: `value column: "LFQ intensity"…warning: features: 1 row of decoys`},
		{name: "MaxQuant, another value", files: files{"m": groups}, options: Options{ValueColumn: "intensity"}, want: "A,B Q1=4,5 REV__Q2=6,7 |"},
		{name: "MaxQuant, whole headings", files: files{"m": groups, "o": "id→y\nLFQ intensity A→1\nLFQ intensity B→2\n"}, want: "LFQ intensity A,LFQ intensity B Q1=1.5,2.5 REV__Q2=0,3 | y=1,2"},
		{name: "MaxQuant, channels", files: files{"m": tmt}, want: "1 x Q1=1 |"},
		{name: "MaxQuant, cut down", files: files{"m": "Protein IDs→LFQ intensity A1→LFQ intensity A2\nQ1→1→2\n"}, want: "LFQ intensity A1,LFQ intensity A2 Q1=1,2 |"},
		{name: "Olink, wide", files: files{"m": wide}, want: "S1,S2 IL8=1.5,3 IL6=2,NaN | Inc Ctrl 1=9,9 Plate ID='p1','p2'"},
		{name: "Olink, long", files: files{"m": long}, want: "S1,S2 IL8=1.5,3 IL6=2,4 | PlateID='p1','p2'", note: `controls: "CONTROL_SAMPLE"`},
		{name: "Olink, an assay on two panels", files: files{"m": strings.ReplaceAll(long, "IL6", "IL8")}, want: "S1,S2 OID1=1.5,3 OID2=2,4 | Assay='IL8','IL8' PlateID='p1','p2'"},
		{name: "RCC files", files: perSample(files{"S@.RCC": rcc}, files{"y": ages}), refusal: "NanoString RCC…export"},
		{name: "Matrix Market", files: sparse, refusal: "matrix.mtx.gz cannot be read…Matrix Market…export"},
		{name: "Matrix Market beside a table", files: perSample(nil, files{"m.mtx": sparse["matrix.mtx.gz"], "x": matrix}), want: matrixAlone},
		{name: "a flag for R files", files: files{"m": matrix}, options: Options{Assay: "counts"}, refusal: "none was given"},
	})
}

func TestLongExpression(t *testing.T) {
	const rows, read = "a,x,1\na,y,2\nb,x,3\nb,y,4\n", "a,b x=1,3 y=2,4 |"
	flags := Options{SampleColumn: "u", FeatureColumn: "v", ValueColumn: "w"}
	checkExamples(t, []example{
		{name: "by headings", files: files{"m": "gene,sample,value\ng1,S1,1\ng1,S2,2\n", "o": ages}, want: "S1,S2 g1=1,2 | age=34,51"},
		{name: "by one heading", files: files{"m": "cell_type,gene,count\n" + rows}, want: read},
		{name: "by the outcomes", files: files{"m": "Var1,Var2,value\n" + rows, "o": "id,z\na,5\nb,6\n"}, want: read + " z=5,6"},
		{name: "not evident", files: files{"m": "u,v,w\n" + rows}, refusal: "long format…--sample-column, --feature-column and --value-column"},
		{name: "by flags", files: files{"m": "u,v,w\n" + rows}, options: flags, want: read},
		{name: "two values", files: files{"m": "sample,gene,count,tpm\na,x,1,0.5\nb,x,2,0.25\n"}, refusal: "long format…--value-column"},
		{name: "tidy, with outcomes", files: files{"m": "sample,age,gene,length,expression\na,41,x,5,1.5\na,41,y,6,2\nb,52,x,5,3\n"},
			want: "a,b x=1.5,3 y=2,NaN | age=41,52", note: "warning: long format: 1 pair"},
		{name: "samples that are numbers", files: files{"m": "sample_id,gene,count\n7,x,1\n7,y,2\n8,x,3\n8,y,4\n"}, want: "7,8 x=1,3 y=2,4 |"},
		{name: "a row twice", files: files{"m": "sample,gene,count\n" + rows + "a,x,1\n"}, want: read},
		{name: "replicates", files: files{"m": "cell_type,gene,count\n" + rows + "a,x,9\n"}, refusal: `m:6:…long format…repeats "x" of sample "a"…line 2`},
		{name: "a word for a value", files: files{"m": "sample,gene,count\n" + rows + "c,x,low\n"}, refusal: `m:6: "low" under "count" is not a number; correct it, or`},
		{name: "nothing but totals", files: files{"m": "sample,gene,count\na,__no_feature,1\nb,__no_feature,2\n"}, refusal: "totals and no features"},
		{name: "a total, and units", files: files{"m": "sample,gene,count\n,,NA\n" + rows + "Total,,10\n"}, want: read},
		{name: "values with unknown headings", files: files{"m": "organ,gene,raw,scaled\na,x,1,5\na,y,2,6\nb,x,3,7\nb,y,4,8\n"}, refusal: "long format"},
		{name: "one sample, with groups that cross", files: files{"m": "gene,chr,strand,S1\nw,X,+,1\nx,X,-,2\ny,Y,+,3\nz,Y,-,4\n"}, want: "S1 w=1 x=2 y=3 z=4 |"},
		{name: "a wide table with a target", files: files{"m": "sample,target,level,g1,g2,g3,g4\nS1,a,1.5,2,3,4,5\nS2,b,2.5,6,7,8,9\n"},
			want: "S1,S2 level=1.5,2.5 g1=2,6 g2=3,7 g3=4,8 g4=5,9 | target='a','b'"},
		{name: "one sample, with groups of genes", files: files{"m": "gene,chr,S1\nw,X,1\nx,X,2\ny,Y,3\nz,Y,4\n"}, want: "S1 w=1 x=2 y=3 z=4 |"},
	})
}
