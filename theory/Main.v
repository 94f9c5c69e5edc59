(** * The theorems that [Statement.v] states *)

From Coq Require Import Arith Lia List Relations.
Import ListNotations.
From DLAL Require Import Statement Stratified Weight Spread Sparing Linearity Reduction Depths
  Preservation Stratification Rebuilding Confluence Safety Tree Machine Time Krivine Sequential
  WordLength Letters.

Theorem linearity : Linearity.
Proof. intros d C t A x B H E. apply context_allows with (y := x) in H. now rewrite E in H. Qed.

Theorem subject_reduction : Subject_reduction.
Proof.
  intros d C t v A H Step. destruct (stratify _ _ _ _ d H 0) as (t' & -> & Typed); [lia|].
  apply step_erase in Step as (v' & -> & Red). apply rebuild.
  - apply (preservation false _ _ _ _ _ _ _ Typed); [|now apply rt_step].
    intros u B (x & -> & _). eauto.
  - intros x B Hx. rewrite <- (linear_occ _ _ _ _ _ _ H Hx).
    apply (typed_never_copies false _ _ _ _ _ _ _ Typed); auto.
    + unfold gamma_of. congruence.
    + intros u ? (y & -> & _). apply never_copies_var.
Qed.

Lemma program_tree d M m :
  program d M -> 2 <= m -> size M <= m -> exists t, M = erase t /\ tree (m ^ 3 ^ (d + 3)) [] t.
Proof.
  intros [n (t & -> & Typed & _)%stratify_closed] Hm Size.
  exists t. split; auto. apply root_tree; eauto using program_safe.
  now apply (typed_frugal _ _ _ _ _ _ _ _ Typed).
Qed.

Theorem KB_correct : KB_correctness.
Proof.
  intros d M H. destruct (program_tree d M (2 + size M) H) as (t & -> & Tree); try lia.
  apply tree_value in Tree as (v & Value & Accepts). rewrite sub_id in Value by easy.
  rewrite (Accepts true : accepts (initial _) <-> _). split.
  - intros <-. apply (erase_reds _ _ Value).
  - intros (w & ->%eq_sym%(erase_is_bool _ true) & Red)%steps_erase.
    apply (one_value _ _ _ Red Value).
Qed.

Theorem KB_time_bound : KB_time.
Proof.
  intros d M H Size. destruct (program_tree d M _ H Size (le_n _)) as (t & E & Tree).
  rewrite E at 1. apply (tree_lasts _ _ _ Tree).
Qed.

Theorem sequential_time_bound : Sequential_time.
Proof.
  intros d M [n (t & -> & Typed & Sparing)%stratify_closed] Size.
  apply root_runs; eauto using program_safe.
Qed.

Theorem sequential_overhead : Sequential_overhead.
Proof. exact run_overhead. Qed.

Theorem word_length_bound : Word_length.
Proof. exact length_bound. Qed.

Theorem word_letters : Word_letters.
Proof.
  intros d n t w i H Y. rewrite has_letter_skipn, letter_skipn. split; now apply peek_drop with n.
Qed.

(** ** The two bounds, in the form that an exported derivation uses *)

Corollary program_time n {mode d M} :
  provable mode d empty M (paras n Bool) -> (2 <=? size M) = true ->
  time_at_most M (size M ^ 3 ^ (d + 3)).
Proof. intros H%provable_typing ?%Nat.leb_le. apply KB_time_bound; auto. now exists n. Qed.

Corollary sequential_program_time n {d M} :
  sequential_typing d empty M (paras n Bool) -> (2 <=? size M) = true ->
  sequential_time_at_most M (size M ^ 3 ^ (d + 3)).
Proof. intros H ?%Nat.leb_le. apply sequential_time_bound; auto. now exists n. Qed.
