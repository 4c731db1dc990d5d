# The words of rights statements, in GoTriple's eleven languages and a few others. They are model-labelled.
# Commas part the entries. Case, accents, spaces and punctuation do not matter, and the longest entry wins.
# The names of the other licence families, and of the conditions of access, are in ../rights.ttl.

# The parts of a Creative Commons licence's name.
cc: creative commons, creative common, creatives commons, cc, криейтив коммонс, кріейтів коммонс
by: by
attribution: >
  attribution, paternité, namensnennung, atribución, reconocimiento, reconeixement, atribuição, attribuzione,
  uznanie autorstwa, imenovanje, priznanje avtorstva, αναφορά δημιουργού, αναφορά, зазначення авторства,
  із зазначенням авторства, з зазначенням авторства, атрибуція, naamsvermelding, autorstvo
nc: nc
nd: nd
sa: sa
non-commercial: >
  non commercial, no commercial, non commercial use, no commercial use, not for commercial use, non comercial,
  pas d'utilisation commerciale, pas d'usage commercial, utilisation non commerciale, nicht kommerziell, nicht kommerz,
  keine kommerzielle nutzung, nicht kommerzielle nutzung, no comercial, uso no comercial, sin uso comercial,
  não comercial, uso não comercial, non commerciale, użycie niekomercyjne, niekomercyjne, nekomercijalno,
  nekomercialno, μη εμπορική χρήση, μη εμπορική, некомерційна, некомерційне використання, некомерційне, некомерційний,
  niet commercieel
no-derivatives: >
  no derivatives, no derivative, no derivs, no deriv, no derivates, no derivative works, non derivative,
  non derivatives, pas de modification, pas de modifications, pas d'œuvre dérivée, pas d'oeuvre dérivée,
  keine bearbeitung, keine bearbeitungen, sin obra derivada, sin obras derivadas, sin derivadas, sin derivados,
  sin derivar, no derivadas, sense obra derivada, sem derivações, sem derivados, sem obras derivadas,
  sem trabalhos derivados, proibição de realização de obras derivadas, vedada a criação de obras derivadas,
  non opere derivate, bez utworów zależnych, bez prerada, bez prerade, brez predelav, όχι παράγωγα έργα, όχι παράγωγα,
  без похідних, без похідних творів, geen afgeleide werken
share-alike: >
  share alike, partage dans les mêmes conditions, partage à l'identique, partage des conditions initiales à l'identique,
  weitergabe unter gleichen bedingungen, compartir igual, compartir bajo la misma licencia, licenciamiento recíproco,
  compartilha igual, compartilhar igual, partilha igual, partilha nos mesmos termos, partilha nos termos da mesma licença,
  compartilhamento pela mesma licença, condividi allo stesso modo, na tych samych warunkach,
  dijeli pod istim uvjetima, deljenje pod enakimi pogoji, παρόμοια διανομή, поширення на тих самих умовах,
  розповсюдження на тих самих умовах, на тих самих умовах, gelijk delen
zero: cc0, cc zero, creative commons zero, creative commons 0
mark: pdm, public domain mark, marque du domaine public, marca de dominio público, znak domeny publicznej
unported: >
  international, internacional, internazionale, internationale, internationaal, międzynarodowe, międzynarodowa,
  međunarodna, mednarodna, mednarodno, διεθνές, διεθνής, міжнародна, unported, non transposé, nicht portiert,
  no portada, não adaptada, nelokalizirana, μη εισαγόμενο, generic, générique, genérica, generico, universal,
  universel, universell, universale
licence: >
  license, licence, licenses, licences, public license, public licence, lizenz, licencia, llicència, licença, licenza,
  licencja, licencji, licencją, licenca, licencom, licenco, licencija, licencijom, άδεια, άδεια χρήσης, ліцензія,
  ліцензії, ліцензією, licentie
# What may stand in or beside a name without changing it.
filler: >
  v, version, versión, versão, versione, wersja, deed, legal code, waiver, public domain dedication, dedication,
  some rights reserved, a, an, the, this, is, work, article, item, full text, texto completo, text, und, la, le, una,
  uma, une, einer, der, di, da, html, rights

# Ported licences, by their code in an address. A code alone counts only directly after the version.
port ar: argentina
port at: austria, österreich
port au: australia
port be: belgium, belgique
port br: brazil, brasil
port ca: canada
port ch: switzerland, schweiz, suisse
port cl: chile
port co: colombia
port cr: costa rica
port cz: czech republic, česko
port de: germany, deutschland
port ec: ecuador
port es: spain, españa, espanya
port fr: france
port gr: greece, ελλάδα
port hr: croatia, hrvatska
port ie: ireland
port igo: igo
port it: italy, italia
port mx: mexico
port nl: netherlands, nederland
port nz: new zealand
port pe: peru
port pl: poland, polska
port pt: portugal
port rs: serbia, srbija
port scotland: uk scotland
port si: slovenia, slovenija
port uk: uk england wales, uk england and wales, england wales
port us: united states, united states of america, estados unidos, estados unidos de américa
port ve: venezuela
port za: south africa
code: ar, au, br, ch, cl, co, cz, de, ec, es, fr, gr, hr, it, mx, nl, nz, pe, pl, pt, rs, si, us

# A sentence gives a licence, and does not just speak of one, if it has one of these words.
grant: >
  licensed, licenced, under, distributed, released, terms of, described as, sous, selon les termes, mis à disposition,
  mise à disposition, unter, lizenziert, bajo, sujeta a, sujeto a, se distribuye, sota, sob, licenciado, licenciada,
  sotto, distribuito, distribuita, rilasciato, rilasciata, pubblicato con, pubblicata con, dostępny na, dostępne na,
  dostępna na, udostępniany na, udostępniony na, na warunkach, na zasadach, pod, objavljeno pod, υπό, διατίθεται,
  χορηγείται, αδειοδοτείται, на умовах, ліцензується, ліцензовано, під, na licencji, zgodnie z, con licenza, con licencia,
  com licença, subjecte a, in accordance with, may be used under, can be used under
# Before a licence or a condition of access, these deny it or leave it open.
doubt: >
  no, not, non, never, without, neither, nor, cannot, isn't, pas, ne, sans, aucune, nicht, kein, keine, keiner, ohne,
  sin, ni, não, sem, senza, nessuna, nie, bez, brak, nije, nisu, brez, δεν, όχι, μη, χωρίς, не, без, немає,
  may, might, can, could, will, would, should, if, whether, choose, choice, option, either, some, most, many, usually,
  published before, published prior, published after, published since, published from, publiés avant, publiés depuis,
  publicados antes, publicados a partir, pubblicati prima, opublikowane przed, objavljeni prije,
  until, formerly, previously, older, earlier, supports, recommends, recommend, encourages, encourage, peut, peuvent,
  certains, certaines, soutient, kann, können, einige, unterstützt, puede, pueden, podrán, algunos, apoya, pode, podem,
  alguns, apoia, può, possono, alcuni, może, mogą, niektóre, mogu, lahko, μπορεί, μπορούν, може, можуть, деякі
# Anywhere in a sentence, these say that it is not about the work itself.
elsewhere: >
  metadata, métadonnées, métadonnée, metadaten, metadatos, metadades, metadados, metadati, metadane, metadanych,
  metapodaci, metapodatke, metapodataka, metapodatki, metapodatkov, μεταδεδομένα, μεταδεδομένων, метадані, метаданих,
  catalogue record, catalog record, bibliographic record, bibliographic data, this record's description, the abstract,
  applies to the data, third party, cover image, cover photo, cover art, thumbnail, this website, not apply,
  not applicable, not cover, ne s'applique pas, gilt nicht, no se aplica, não se aplica, non si applica, nie dotyczy,
  illustrations, other elements, autres éléments
# In one sentence, a prohibition and what it is about are a restriction, whatever licence is named beside it.
prohibited: >
  prohibited, forbidden, not allowed, not permitted, not be used, not be, interdit, interdite, interdits, interdites,
  pas autorisé, pas autorisée, untersagt, verboten, nicht gestattet, nicht erlaubt, prohibido, prohibida, no se permite,
  no se permiten, no está permitido, proibido, proibida, vedado, não é permitido, não é permitida, vietato, vietata,
  non è consentito, non è consentita, zabronione, zabrania, nie wolno, zabranjeno, zabranjena, nije dopušteno,
  nije dopuštena, prepovedana, prepovedano, ni dovoljena, απαγορεύεται, δεν επιτρέπεται, заборонено, забороняється
commercial: >
  commercial, commercially, commerciale, commerciales, commerciaux, kommerziell, kommerzielle, kommerziellen,
  gewerbliche, comercial, comerciales, comerciais, commerciali, komercyjne, komercyjnych, komercijalna, komercijalno,
  komercijalne, komercialna, komercialne, εμπορική, εμπορικούς, комерційне, комерційних
altering: >
  modification, modifications, modified, altered, derivative works, adaptation, bearbeitung, veränderung, modificación,
  obras derivadas, modificação, alteração, modifica, modyfikacja, prerada, predelava, τροποποίηση, змінювати
# With one of these, a statement does not say that the work is open to all.
limit: >
  only, after, available from, members, subscribers, campus, uniquement, seulement, abonnés, nur, solo, solamente, apenas,
  somente, tylko, wyłącznie, samo, μόνο, лише, тільки
copyright: >
  copyright, copyrights, copyrighted, rights holder, droit d'auteur, droits d'auteur, urheberrecht,
  urheberrechtlich, derechos de autor, derechos reservados, drets d'autor, direitos autorais, direitos de autor,
  diritto d'autore, diritti d'autore, prawa autorskie, prawem autorskim, autorska prava, autorsko pravo,
  avtorske pravice, πνευματικά δικαιώματα, πνευματική ιδιοκτησία, авторське право, авторські права
# Without a copyright notice, these mark a statement as terms of use of its own: the family "other".
terms: >
  terms, terms of use, conditions, use, reuse, usage, purposes, research only, permitted, tdm, agreement, policy,
  etalab, ogl, utilisation, réutilisation, nutzung, nutzungsbedingungen, uso, condiciones, termos, utilizzo, użytek,
  użytku, korištenje, korištenja, uporaba, uporabe, χρήση, χρήσης, використання
# The opening of a sentence that declares the work open.
declared-open: this is an open access, this article is an open access, este es un artículo de acceso abierto
