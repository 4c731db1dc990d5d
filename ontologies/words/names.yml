# The words by which names are told apart, in GoTriple's eleven languages and a few others. They are model-labelled.
# Commas part the entries. Case, accents and punctuation do not matter.

# A word that starts or ends so is an organisation's. Whole words are in ../organisation-words.ttl.
organisation-starts: >
  universi, uniwersy, univerza, univerze, univerzi, sveučiliš, veleučiliš, πανεπιστήμ, універси, универси,
  politecnic, politechni, polytechni, πολυτεχν, політехні, hochschul, institu, instytu, istitut, ινστιτούτ, інститут,
  институт, facult, faculd, facolt, fakult, факультет, wydział, academ, accadem, akadem, ακαδημ, академі, академи,
  departa, departem, departm, departom, dipartiment, abteilung, odsjek, oddelek, katedr, кафедр, lehrstuhl,
  laborator, εργαστήρι, лаборатор, observator, observatoire, osservatori, bibliot, knjižnic, βιβλιοθήκ, бібліотек,
  библиотек, archiv, archiw, arquivo, arhiv, αρχεί, μουσεί, ministr, minister, ministarstv, υπουργεί, міністерств,
  министерств, associa, asociaci, stowarzyszen, towarzystw, udrug, udruženj, društv, združenj, σύλλογ, εταιρεί,
  товариств, асоціаці, sociedad, sociedade, societ, foundation, fondation, fondazion, fundaci, fundaç, fundacj, zaklada,
  commissi, comisi, comissã, komisj, komisij, kommission, committee, comitato, komitet, επιτροπ, комітет, комісі,
  consejo, conselho, consiglio, συμβούλι, vijeće, consorci, consorti, consorzio, konsor, collaboration, agenci, agenzia,
  agencj, agentur, centrum, centar, centre, zentrum, ośrodek, organiza, organisa, organizzazion, οργανισμ, організаці,
  federat, federaci, federaç, federazion, gobierno, governo, gouvernement, government, ayuntamiento, diputación,
  prefeitura, secretaria, secretariat, municipal, parliament, parlament, parlement, direction, dirección, direção,
  directorate, administra, publisher, publishing, publicaciones, publicações, ediciones, edições, wydawnictw, drukarni,
  založb, naklada, εκδόσεις, видавництв, imprimerie, redakcj, redaktion, rédaction, redacción, redazione, uredništv,
  редакці, hôpital, ospedale, szpital, bolnica, νοσοκομεί, szkoła, gimnazj, gimnazij, colegio, коледж, управлінн,
  corporation, incorporated, associates, consulting, національн, национальн, державн, государствен, εθνικ
organisation-ends: >
  universität, universitet, hochschule, institut, akademie, bibliothek, archiv, museum, zentrum, gesellschaft,
  gemeinschaft, stiftung, verband, verein, verlag, ministerium, kommission, gruppe, bundesamt, landesamt, anstalt
# At the end of a name, and with full stops, these make it a firm's or a society's.
legal-forms: d.o.o., j.d.o.o., d.d., s.r.o., o.o., s.p.a., s.r.l., e.V., v.v.i., a.s.b.l., v.z.w., Lda., Ltda.
# Words of those lists that are also family names, as in "Church, Jane".
also-family-names: >
  bank, board, bureau, center, church, co, council, fund, gruppe, lab, minister, press, sas, service, spa, trust,
  union

# A name with one of these words, or with a word that ends so, is not taken for a person's.
no-name: >
  and, of, the, for, with, from, et, und, für, oraz, και, για, της, του, для, ensemble, quartet, quintet, news, study,
  commercial, photographers, botanical, junta, comune, regione, provincia, generalitat, stadt, gmina, miasto, općina,
  občina, δήμος, zespół, varia, unknown, unkn, unav, anonymous, anonym, anonyme, anonimo, anon,
  anonim, unbekannt, inconnu, desconocido, desconhecido, nieznany, nepoznat, neznan, άγνωστος, невідомий, various,
  varios, vari, vv, aa, authors, autores, autori, auteurs, autoren, collectif, zbiorowa, others, none, null, admin,
  administrator, test, user, staff, editors, editores, author, autor, editor, redakcja, revista, revue, rivista,
  zeitschrift, magazine, review, bulletin, conference, congress, congreso, workshop, symposium, seminar, meeting,
  national, nacional, nazionale, nationale, narodowy, narodowe, narodowa, international, internacional, european,
  europe, europea, européenne, american, federal, regional, global, world, united, republic, state, states, public,
  city, community, tribe, nation, station, campus, commons, research, recherche, recherches, ricerca, investigación,
  pesquisa, science, sciences, ciencias, ciências, scienze, studies, études, estudios, estudos, studi, system, systems,
  systèmes, data, digital, media, health, santé, salud, saúde, medical, medicine, clinic, energy, environment,
  environnement, development, développement, engineering, management, social, sociales, culture, cultures, cultural,
  history, histoire, historia, heritage, resources, solutions, partners, industries, limited, online, open, music,
  records, films, studio, studios, gallery, theatre, orchestra, comité, professor, professora, profesor, profesora,
  researcher, scholar, student, independent, investigador, investigadora, docente, doutorando, doutoranda, ricercatore,
  google, microsoft, україна, україни, hrvatska, slovenija, polska, españa, brasil, deutschland, ελλάδα, usa
no-name-ends: >
  ology, ologies, ologie, ologia, ological, ologique, ologiques, graphy, graphie, ation, ations, ities, nomics, etics,
  atics, istics, physics, physique, chimie, chemistry, science, sciences, schaft, schaften, forschung

# These do so only in lower case, since Per and Sur are names.
prepositions: in, at, by, pour, sur, aux, en, zur, para, por, con, com, per, delle, dla, za, та

# What may be written in lower case within a person's name.
particles: >
  de, del, dela, della, dello, dei, degli, di, da, das, do, dos, du, des, d, la, las, le, los, lo, li, el, al, ad, y, e, i, van,
  von, vom, der, den, ter, ten, te, zu, op, t, af, av, bin, binti, bint, ben, ibn, abu, ap, mac, o'g'li, qizi, kyzy, oglu
suffixes: jr, sr, ii, iii, iv
titles: >
  dr, dra, drs, ir, prof, profa, mr, mrs, ms, msc, phd, md, mgr, mag, dipl, ing, inż, hab, sc, doc, dott, sir, rev, esq,
  д-р, проф
# Family names that look like two initials when they are in capitals.
short-family-names: li, wu, xu, he, ma, hu, yu, lu, ng, le, ho, du, ye, su, gu, qi, ko, oh, do, fu, vu, ni

# After a comma these are a seat, and no given name.
towns: >
  paris, lyon, london, oxford, cambridge, new york, washington, berlin, bonn, köln, cologne, münchen, munich, hamburg,
  mannheim, frankfurt, leipzig, wiesbaden, wien, vienna, zürich, bern, genève, geneva, brussels, bruxelles, luxembourg,
  amsterdam, madrid, barcelona, lisboa, porto, coimbra, rome, milano, torino, bologna, firenze, napoli, warszawa,
  warsaw, kraków, poznań, wrocław, zagreb, split, rijeka, ljubljana, maribor, athens, αθήνα, θεσσαλονίκη, київ, kyiv,
  львів, харків, germany, italy, spain, poland, portugal, croatia, slovenia, greece, ukraine
# They tell the two people of "Jane Doe, John Roe" from the one of "García López, José María".
given-names: >
  john, jane, james, robert, michael, david, william, richard, mary, susan, sarah, elizabeth, peter, paul, mark, andrew,
  daniel, thomas, christopher, stephen, brian, kevin, jennifer, karen, linda, laura, emma, helen, anne, ann, anna, ana,
  jean, pierre, michel, philippe, alain, jacques, françois, nicolas, olivier, laurent, marie, sophie, isabelle,
  catherine, nathalie, claire, christine, hans, klaus, wolfgang, jürgen, andreas, stefan, christian, markus, matthias,
  ulrich, sabine, petra, monika, barbara, claudia, julia, katharina, josé, juan, carlos, luis, antonio, francisco,
  javier, manuel, miguel, jorge, pedro, pablo, fernando, alberto, jesús, ángel, maría, carmen, isabel, teresa, elena,
  marta, cristina, pilar, rosa, joão, paulo, rui, ricardo, eduardo, roberto, mario, marco, luca, giuseppe, giovanni,
  paolo, andrea, francesco, alessandro, stefano, massimo, francesca, chiara, paola, silvia, giulia, jan, piotr, andrzej,
  krzysztof, tomasz, marek, paweł, michał, katarzyna, agnieszka, małgorzata, ewa, joanna, ivan, ivo, marko, josip,
  tomislav, ivana, marija, janez, andrej, matej, mojca, adriana, alejandra, alejandro, alexandra, alexandre, alfredo, alicia,
  andrés, ángeles, augusto, beatriz, camila, carla, carolina, cecilia, césar, clara, conceição, daniela, diana, diego,
  dolores, emilio, enrique, ernesto, esperanza, esteban, eugenia, fátima, felipe, fernanda, filipa, filipe, gabriel,
  gabriela, guillermo, gustavo, helena, henrique, hugo, ignacio, inés, irene, jaime, joana, joaquín, julián, julio,
  leonardo, lorena, lucía, luisa, luiz, manuela, marcela, marcelo, marcos, margarida, margarita, mariana, mauricio,
  mercedes, natalia, patricia, patricio, paula, rafael, ramón, raquel, raúl, rita, rocío, rodrigo, sandra, sara,
  sebastián, sergio, sofía, sonia, susana, verónica, vicente, víctor, victoria, alfonso, amparo,
  araceli, armando, arturo, belén, consuelo, cristóbal, elisa, estefanía, fabián, fabiola, gerardo, gloria, gonzalo,
  graciela, guadalupe, héctor, leticia, liliana, lourdes, maribel, montserrat, noelia, óscar, piedad, rosario, rubén,
  santiago, soledad, valeria, vanessa, viviana, ximena, yolanda
# At the start of several words before a comma, these tell the same.
family-names: >
  aguilar, almeida, álvarez, alves, blanco, cabrera, campos, carvalho, castillo, castro, chávez, costa, delgado, díaz,
  díez, domínguez, espinosa, espinoza, fernandes, fernández, ferreira, flores, garcía, gil, giménez, gomes, gómez,
  gonçalves, gonzález, guerrero, gutiérrez, guzmán, hernández, herrera, jiménez, lopes, lópez, marques, martínez,
  martins, medina, méndez, mendoza, molina, morales, moreno, muñoz, navarro, núñez, oliveira, ortega, ortiz, pereira,
  pérez, ramírez, ramos, reyes, ribeiro, ríos, rivera, rodrigues, rodríguez, rojas, romero, rubio, ruiz, salazar,
  sánchez, santos, sanz, serrano, silva, sousa, souza, suárez, torres, vargas, vásquez, vázquez, vega

# The first word of what libraries put after a name.
roles: >
  author, authors, joint, editor, editors, ed, eds, translator, trans, tr, photographer, compiler, comp, illustrator,
  ill, creator, contributor, depositor, advisor, adviser, supervisor, interviewer, interviewee, composer, collector,
  artist, engraver, printer, publisher, former, project, principal, contact, sponsor, preparer, recipient, writer, auteur,
  auteure, autrice, éditeur, éditrice, traducteur, traductrice, illustrateur, préfacier, directeur, directrice, dir,
  graveur, dessinateur, photographe, compositeur, cartographe, imprimeur, collaborateur, annotateur, ancien, fonction,
  peintre, lithographe, copiste, enlumineur, interprète, parolier, dédicataire, destinataire, herausgeber,
  herausgeberin, hrsg, hg, verfasser, verfasserin, übersetzer, übers, bearbeiter, bearb, mitwirkender, betreuer,
  gutachter, autor, autora, editora, coord, coordinador, coordinadora, coordenador, coordenadora, director, directora,
  tutor, tutora, traductor, traductora, tradutor, trad, compilador, ilustrador, orientador, orientadora, org,
  organizador, organizadora, autore, curatore, curatrice, cur, traduttore, relatore, red, redaktor, oprac, tł, tłum,
  tłumacz, przekł, wyd, il, ilustr, fot, wstęp, przedm, promotor, ryt, druk, nakł, ur, urednik, urednica, prev,
  prevoditelj, prevoditeljica, prevajalec, prevajalka, avtor, avtorica, mentor, mentorica, komentor, somentor, επιμ,
  επιμέλεια, επιμελητής, μτφ, μτφρ, μετάφραση, μεταφραστής, συγγραφέας, ред, редактор, упоряд, упорядник, уклад,
  укладач, пер, перекладач, автор
# What stands before a name and says its role.
leading-roles: >
  by, edited by, translated by, compiled by, sous la direction de, hrsg von, herausgegeben von, a cura di, pod redakcją,
  pod red, coord por, editado por
