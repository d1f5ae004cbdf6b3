package heading

import (
	"strings"
	"sync"

	"workbench/internal/ingest/items"
	"workbench/internal/ingest/lazy"
)

// geneStems are the letters before the first digit in the symbols of large gene families and of much studied
// genes. They are no catalogue: they need only turn up a few times in any list of genes, and not among samples.
var geneStems = sync.OnceValue(func() map[string]bool {
	return items.Set(strings.Fields(`
		ABCA ABCB ABCC ABCG ABL ACE ACSL ACTA ACTB ACTG ADAM ADAMTS AKT ALB ALDH ALK ANKRD ANXA APC APOA APOB APOC
		APOE AQP ARHGAP ARHGEF ARID ARL ATF ATG ATM ATP AURKA BAX BCL BIRC BMP BRAF BRCA CACNA CASP CCDC CCL CCNA
		CCNB CCND CCNE CCR CD CDC CDH CDK CDKN CEACAM CEP CHEK CHST CLDN CLEC COL COX CSF CTLA CTNNB CXCL CXCR CYP
		DDX DHX DNAH DNAJB DNAJC DNMT DUSP EEF EGFR EGR EIF EPCAM EPHA ERBB ESR EZH FABP FAM FBXO FGF FGFR FOS
		FOXA FOXC FOXJ FOXM FOXO FOXP GAPDH GATA GNA GPR GSTM GZMA GZMB HDAC HIF HLA HNRNPA HOXA HOXB HOXC HOXD
		HPRT HRAS HSP HSPA ICAM IDH IFI IFIT IFNG IGF IGFBP IGHV IL IRF ISG ITGA ITGB JAK JUN KCNA KCNJ KCNK KDM
		KIAA KIF KIT KLF KLHL KLK KRAS KRT KRTAP LAG LINC LOC LRP LRRC MAP MAPK MCM MDM MED MIR MKI MLH MLPH MMP
		MRPL MRPS MSH MTOR MUC MYB MYC MYH MYO NDUFA NDUFB NFKB NOTCH NRAS NUP OAS PARP PAX PCDH PCNA PDCD PDE
		PDGFRA PECAM PGR PIK PLA POLR PPARG PPP PRKCA PSMA PSMB PSMD PTEN PTGS PTPN PTPRC RAB RAD RBM RGS RNF RPL
		RPS RUNX SERPINA SERPINB SERPINE SIRT SLC SMAD SNORA SNORD SNX SOCS SOD SOX STAT STK SYT TBC TBX TCF TERT
		TGFB TIMP TLR TMEM TNF TNFRSF TNFSF TOP TP TRIM TSPAN TTC TUBA TUBB UBE UGT USP VCAM VEGFA VIM VPS WDR WNT
		XIST ZBTB ZDHHC ZFP ZNF`))
})

// geneSymbol captures the stem of TP53, Actb or HLA-A, which a catalogue's number may follow: "TP53 (7157)".
var geneSymbol = lazy.Regexp(`^([A-Za-z]{2,})(\d[A-Za-z\d]*)?(-[A-Z]+\d?)?( \(\d+\)|\|\d+)?$`)

// AreGeneSymbols reports whether a list has the symbols of three known gene families, and a tenth of it is such.
func AreGeneSymbols(names []string) bool {
	known, families := 0, map[string]bool{}
	for _, name := range names {
		parts := geneSymbol().FindStringSubmatch(name)
		if parts != nil && geneStems()[strings.ToUpper(parts[1])] {
			known++
			families[strings.ToUpper(parts[1])] = true
		}
	}
	return len(families) >= 3 && 10*known >= len(names)
}
