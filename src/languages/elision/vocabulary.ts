/**
 * The words of an elision by their meaning, in English, Spanish, Portuguese, French, Italian, German, Russian, Turkish,
 * Vietnamese, Indonesian, Chinese, Japanese and Korean, in that order. Spaces separate the entries, `_` joins the words
 * of a phrase, and `*` after a single word allows any ending. Case and accents do not count.
 */
export const VOCABULARY = {
  /** These words mean code in general. */
  code: `code implementation* logic body boilerplate jsx markup
    código implementación lógica  implementação  logique  codice implementazione logica  codes implementierung* logik
    код кода коде реализаци* логик*  kod kodu kodun kodlar*  mã mã_nguồn  kode kodenya implementasi logika
    代码 代碼 程式碼 程式 实现 實現 實作 逻辑 邏輯  コード 実装 処理 ロジック  코드 구현 로직`,
  /** A piece of a program. */
  unit: `class classes function functions method methods import imports route routes endpoint endpoints handler handlers
    definition definitions test tests component components helpers hooks getters setters constructor script program setup
    clase clases función funciones método métodos importaciones rutas componente componentes
    classe função funções importações rotas  fonction fonctions méthode méthodes composant composants
    classi funzione funzioni metodo metodi  klasse klassen funktion funktionen methoden importe komponente*
    класс* функци* метод* импорт* компонент* обработчик*  sınıf* fonksiyon* metot* metod*  hàm phương_thức lớp
    fungsi metode kelas  方法 函数 函數 函式 类 類 類別 导入 组件 組件 元件 路由
    メソッド 関数 クラス インポート コンポーネント  메서드 메소드 함수 클래스 컴포넌트`,
  /** What may be a part of the code, and may as well be something that the code works on. */
  data: `file module line lines field fields property properties props attributes case cases content contents state
    options settings config configuration arguments args parameters params entries items styles types constants
    variables members section sections part parts operations stuff
    archivo líneas campos propiedades configuración  arquivo linhas propriedades  fichier lignes ligne champs propriétés
    righe campi  datei zeilen felder teil  файл* строк* поля полей част*  dosya* satır*  phần dòng  bagian baris
    文件 檔案 内容 內容 部分 字段 属性 屬性 配置 行  ファイル プロパティ 設定  파일 부분 내용 필드 속성 줄`,
  rest: `rest remainder remaining everything_else all_else everything_above everything_below and_so_on
    resto restante restantes demás  demais  reste restant restants  rimanent*  restlich* übrig* verbleibend*
    остальн* оставш*  geri_kalan geri_kalanı kalan*  còn_lại  sisa sisanya selebihnya
    其余 其餘 剩余 剩餘 剩下 余下 后续 後續  残り  나머지`,
  other: `other others more additional further similar etc
    otro otros otra otras más  outro outros outra outras mais  autre autres  altro altri altre  andere* weitere*
    друг* прочи* ещё  diğer  khác  lain lainnya  其他 其它 更多  その他 他 ほか  기타 다른`,
  /** What was there before this answer. */
  old: `existing previous original earlier prior preceding from_before from_above
    existente existentes anterior anteriores previo originales  originais  existant* précédent* originale
    esistent* precedent*  bestehend* vorhanden* bisherig* vorherig* ursprünglich*
    существующ* предыдущ* прежн* исходн*  mevcut önceki  hiện_có hiện_tại trước_đó cũ  yang_ada yang_sudah_ada sebelumnya
    现有 現有 原有 原来 原來 原本 已有 之前 先前 前面  既存 元の 以前  기존 이전 원래`,
  same: `unchanged unmodified untouched unaltered same identical intact as_before as_above as_is as_it_is as_it_was
    as_they_are as_they_were as_previously no_change no_changes no_other_changes no_further_changes no_modifications
    not_changed not_modified not_change without_change without_changes nothing_changed nothing_changes
    sin_cambios sin_modificar sin_modificaciones no_cambia no_cambian igual iguales mismo misma como_antes
    inalterad* sem_alterações sem_alteração sem_mudanças não_muda iguais mesmo mesma
    inchangé* identique* même mêmes sans_changement sans_modification ne_change_pas comme_avant
    invariat* immutat* uguale uguali stesso come_prima senza_modifiche nessuna_modifica
    unverändert* gleich wie_zuvor wie_vorher wie_bisher wie_gehabt wie_oben keine_änderungen ohne_änderungen
    без_изменений не_изменился не_изменились не_меняется не_меняются неизмен* прежним прежними как_раньше как_было
    тот_же тем_же таким_же такой_же  aynı değişmedi değişmeden değişiklik_yok  giữ_nguyên không_đổi không_thay_đổi như_cũ
    sama tidak_berubah tanpa_perubahan
    不变 不變 相同 一样 一樣 同上 同前 原样 原樣 照旧 未改动 未修改 未更改 未變更 无需修改 無需修改 无变化 不动
    変更なし 変更無し 変更はありません 変更ありません 変更しない そのまま 同じ 同様  동일 그대로 변경_없음 변경_없이 변경_사항_없음`,
  omitted: `omitted elided not_shown left_out snip snipped abridged truncated
    omitid* omis omise omises omess* ausgelassen weggelassen gekürzt опущен* atlandı lược_bỏ dihilangkan
    省略 从略 略  中略 割愛  생략 중략`,
  /** These words give a reason for leaving code out. */
  brevity: `for_brevity sake_of_brevity to_save_space for_space for_length brevedad brevidade brièveté brevità
    der_kürze_halber aus_platzgründen для_краткости 简洁起见 簡潔起見 篇幅 簡潔にするため 간결성을_위해`,
  here: `here aquí ici qui hier здесь сюда buraya ở_đây di_sini 这里 這裡 此处 此處 ここ 여기`,
  /** A verb that sends the reader to put old code in or to leave it in. */
  keep: `keep insert paste retain copy include mantener mantén manter mantenha garder conserver beibehalten einfügen
    保留 유지`,
  /** With no word of leaving out after it, this starts a remark: "Other methods are inherited". */
  is: "is are was were es son est sont ist sind são",
  /** An invitation to write new code, which loses nothing. */
  add: `add implement define write put register todo fixme agregar agrega añadir añade adicionar adicione ajouter ajoutez
    aggiungi hinzufügen добав* 添加 新增 追加 추가`,
  /** These make a sentence about code that is there. */
  clause: `but by after when if because except unless since so we i it that which should must can cannot may will_not
    not only than while until into uses use see check handle handles pero porque cuando quando parce sauf aber weil
    wenn но если чтобы 但 如果 因为 因為 場合 경우`,
  filler: `the a an of your my our all any and or this these those to be been has have will would does do in as
    for from with at on go goes remain remains stay stays continue continues follow follows exactly largely completely
    below above point left kept needed required just like before pattern version this_line
    el la los las lo de del tu tus su sus se y va van queda quedan sigue siguen permanece* mantiene* por todo_el
    o os da dos das e seu sua fica ficam continua continuam mantém  le les du des l d votre et restent suite pour
    il gli della delle dei degli rimane rimangono resta restano per  der die dein deine ihr ihre und bleibt bleiben
    alle alles  и ваш весь все всё остаётся остаются остался  kalır kalacak kalıyor  các của được đoạn vẫn  tetap dari yang
    的 地 和 与 與 及 都 均 也 是 在 了 你 您 保持 維持 维持 以下 以上 下面 上面 为 為 所有 此
    の は も と が を に で す です します 以降 前 略す  은 는 이 가 의 와 과 도 을 를 에 들 함 됨 합니다 하게 이하`,
} as const;

export type Meaning = keyof typeof VOCABULARY;
