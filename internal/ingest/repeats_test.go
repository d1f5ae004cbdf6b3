package ingest

import "testing"

func TestRepeatedRows(t *testing.T) {
	with := func(outcomes string) files { return files{"m": matrix, "o": outcomes} }
	const visits = "sample,visit,sex,crp\nS1,1,F,5\nS1,2,F,6\nS2,1,M,7\nS2,2,M,8\n"
	const drugs = "sample,drug_id,drug,AUC,IC50\nS1,7,A,0.1,1\nS1,8,B,0.2,2\nS2,7,A,0.3,3\nS2,8,B,0.4,4\n"
	checkExamples(t, []example{
		{name: "lanes", files: with("sample,fastq_1,age\nS1,a.fq,34\nS1,b.fq,34\nS2,c.fq,51\n"),
			want: matrixAlone + " age=34,51,_", note: `column not stored: "fastq_1": o:3:…warning: columns set aside…"fastq_1"`},
		{name: "REDCap forms", files: with("record_id,redcap_repeat_instance,age,drug\nS1,,34,\nS1,1,,A\nS1,2,,B\nS2,,51,\nS2,2,,A\nS2,1,,B\n"),
			want: matrixAlone + " age=34,51,_"},
		{name: "REDCap events", files: with("record_id,redcap_event_name,age,crp\nS1,a,34,\nS1,b,,1.5\n"), want: matrixAlone + " age=34,_,_ crp=1.5,_,_"},
		{name: "visits are not evident", files: with(visits), want: matrixAlone + " sex='F','M',_", note: "--names-from"},
		{name: "visits by flag", files: with(visits), options: Options{NamesFrom: "visit"},
			want: matrixAlone + " sex='F','M',_ crp (1)=5,7,_ crp (2)=6,8,_"},
		{name: "two values a drug", files: with(drugs), want: matrixAlone + " AUC (A)=0.1,0.3,_ AUC (B)=0.2,0.4,_ IC50 (A)=1,3,_ IC50 (B)=2,4,_"},
		{name: "one of them", files: with(drugs), options: Options{ValuesFrom: "auc"}, want: matrixAlone + " A=0.1,0.3,_ B=0.2,0.4,_"},
		{name: "one drug twice", files: with(drugs + "S2,8,B,0.9,4\n"), options: Options{ValuesFrom: "AUC"},
			want: matrixAlone + " A=0.1,0.3,_", note: `column not stored: "B": o:6:`},
		{name: "variables with units", files: with("sample,variable,value,unit\nS1,age,34,years\nS1,sex,F,\nS2,age,51,years\nS2,sex,M,\n"),
			want: matrixAlone + " age[years]=34,51,_ sex='F','M',_"},
		{name: "a misspelt flag", files: with(visits), options: Options{NamesFrom: "week"}, refusal: `no column is called "week" (--names-from)`},
		{name: "no values", files: with("sample,drug\nS1,A\nS1,B\n"), options: Options{NamesFrom: "drug"}, refusal: "--values-from"},
		{name: "GCT's code for missing", files: files{"m": "#1.3\n1→3→0→1\nid→A→B→C\nage→30→-666→-666.0\ng→-666→2→3\n"}, want: "A,B,C g=-666,2,3 | age=30,NA,NA"},
	})
}

func TestBarcodes(t *testing.T) {
	const tumour, normal, other = "TCGA.AA.0001.01A.11R.A089.07", "TCGA.AA.0001.11A.11R.A089.07", "TCGA.AA.0002.01B.11R.A089.07"
	const aliquots, read = "gene→" + tumour + "→" + normal + "→" + other + "\ng→1→2→3\n", tumour + "," + normal + "," + other + " g=1,2,3 |"
	const patients = " patient='TCGA-AA-0001','TCGA-AA-0001','TCGA-AA-0002'"
	checkExamples(t, []example{
		{name: "patients", files: files{"m": aliquots, "o": "submitter_id→y\ntcga-aa-0002→6\nTCGA-AA-0001→5\n"},
			want: read + " y=5,5,6" + patients, note: "warning: repeated patients…3 samples from 2 patients"},
		{name: "samples without a vial", files: files{"m": aliquots, "o": "sample→y\nTCGA-AA-0001-01→5\nTCGA-AA-0002-01→6\n"}, want: read + " y=5,_,6" + patients},
		{name: "a normal does not take its tumour's row", files: files{"m": aliquots, "o": "case→sample→y\nTCGA-AA-0001→TCGA-AA-0001-01A→5\nTCGA-AA-0002→TCGA-AA-0002-01B→6\n"},
			want: read + " case='TCGA-AA-0001',_,'TCGA-AA-0002' y=5,_,6"},
		{name: "a sheet that is finer than the matrix", files: files{"m": "gene→TCGA-AA-0001→TCGA-AA-0002\ng→1→2\n",
			"o": "sample→type→y\nTCGA-AA-0001-01→T→5\nTCGA-AA-0001-11→N→5\nTCGA-AA-0002-01→T→6\n"}, want: "TCGA-AA-0001,TCGA-AA-0002 g=1,2 | y=5,6"},
	})
}
