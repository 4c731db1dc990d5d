# How a record is cited. The first entry that fits is taken: it must have the class or content type, and where there is a pattern,
# the type that its provider gave must match it.
- {class: schema:Book, pattern: "chapter|chapitre|part|section|cap[ií]tul|capitolo|beitrag|couv|c_3248", ris: CHAP, bibtex: incollection}
- {class: schema:Book, ris: BOOK, bibtex: book}
- {class: schema:Dataset, ris: DATA, bibtex: misc}
- {class: schema:SoftwareSourceCode, ris: COMP, bibtex: misc}
- {class: schema:Thesis, pattern: "doctora|ph\\.? ?d|c_db06", ris: THES, bibtex: phdthesis}
- {class: schema:Thesis, pattern: "master|c_bdcc", ris: THES, bibtex: mastersthesis}
- {class: schema:Thesis, ris: THES, bibtex: misc}
- {class: schema:Report, ris: RPRT, bibtex: techreport}
- {class: "<https://gotriple.eu/ontology/content-type/typ_conference>", ris: CONF, bibtex: inproceedings}
- {class: "<https://gotriple.eu/ontology/content-type/typ_preprint>", ris: UNPB, bibtex: misc}
- {class: schema:ScholarlyArticle, ris: JOUR, bibtex: article}
- {class: schema:BlogPosting, ris: BLOG, bibtex: misc}
- {class: schema:Manuscript, ris: MANSCPT, bibtex: misc}
- {class: schema:Map, ris: MAP, bibtex: misc}
