# Words beside a year that leave it the year of publication. They are model-labelled.
# The months are those that the reader of dates does not know. Only their year is taken, since listopad is October in
# Croatian and November in Polish.
beside-a-year: >
  cop, copyright, dl, impr, printed, published, r, rok, roku, g, god, godine, leto, р, рік, року, г, de, del,
  spring, summer, autumn, fall, winter, printemps, été, automne, hiver, frühjahr, sommer, herbst, primavera, verano,
  otoño, invierno, verão, outono, inverno, estate, autunno, wiosna, lato, jesień, zima,
  styczeń, stycznia, luty, lutego, marzec, marca, kwiecień, kwietnia, maj, maja, czerwiec, czerwca, lipiec, lipca,
  sierpień, sierpnia, wrzesień, września, październik, października, listopad, listopada, grudzień, grudnia,
  siječanj, siječnja, veljača, veljače, ožujak, ožujka, travanj, travnja, svibanj, svibnja, lipanj, lipnja, srpanj,
  srpnja, kolovoz, kolovoza, rujan, rujna, studeni, studenoga, prosinac, prosinca, marec, junij, julij, avgust,
  ιανουάριος, φεβρουάριος, μάρτιος, απρίλιος, μάιος, ιούνιος, ιούλιος, αύγουστος, σεπτέμβριος, οκτώβριος, νοέμβριος,
  δεκέμβριος, ιανουαρίου, φεβρουαρίου, μαρτίου, απριλίου, μαΐου, ιουνίου, ιουλίου, αυγούστου, σεπτεμβρίου, οκτωβρίου,
  νοεμβρίου, δεκεμβρίου, січень, січня, лютий, лютого, березень, березня, квітень, квітня, травень, травня, червень,
  червня, липень, липня, серпень, серпня, вересень, вересня, жовтень, жовтня, листопад, листопада, грудень, грудня
