(** * Figure 1 without the splitting of contexts

    [shared d C t A] says that t has type A however its variables are renamed or identified, as
    long as the linear ones still occur at most once. Each rule holds of it with one context for
    all its premises. That is where (Weak), (Cntr) and (§ e∗) come back. *)

From Coq Require Import Arith Lia.
From DLAL Require Import Statement Types Stratified Weight Stratification.

Definition derivable (d : nat) (C : context) (t : sterm) (A : type) : Prop :=
  exists d', d' <= d /\ typing d' C (erase t) A.

Definition linear (C : context) (t : sterm) : Prop := forall x A, C x = In_Delta A -> occ x t <= 1.

Definition respects (r : nat -> nat) (t : sterm) (C C' : context) : Prop :=
  forall x, occurs x t -> C' (r x) = C x.

Definition shared (d : nat) (C : context) (t : sterm) (A : type) : Prop :=
  forall r C', respects r t C C' -> linear C' (ren r t) -> derivable d C' (ren r t) A.

Lemma shared_ren d C t A r C' : shared d C t A -> respects r t C C' -> shared d C' (ren r t) A.
Proof.
  intros H R r' C'' R'. erewrite ren_ren by reflexivity. apply H.
  intros x Hx. rewrite R', R; auto. apply occurs_ren. eauto.
Qed.

Lemma shared_agree d C t A C' :
  shared d C t A -> (forall x, occurs x t -> C' x = C x) -> shared d C' t A.
Proof. intros. rewrite <- (ren_id t (fun x => x)) by easy. eapply shared_ren; eauto. Qed.

Lemma shared_derivable d C t A : shared d C t A -> linear C t -> derivable d C t A.
Proof. intros H. rewrite <- (ren_id t (fun x => x)) by easy. now apply H. Qed.

Lemma derivable_weaken d C C1 t A : derivable d C1 t A -> included C1 C -> derivable d C t A.
Proof.
  intros (d' & ? & H) I. exists d'. split; auto.
  apply Weak with C1 (fun x => match C1 x with Absent => C x | _ => Absent end); auto.
  intros x. unfold joins. destruct (I x) as [-> | ->], (C1 x); auto.
Qed.

(** The part of a context that t uses. *)
Definition used (t : sterm) (C : context) : context :=
  fun x => if occ x t =? 0 then Absent else C x.

Lemma used_included t C : included (used t C) C.
Proof. intros x. unfold used. compare; auto. Qed.

Lemma derivable_used d C t A : shared d C t A -> linear C t -> derivable d (used t C) t A.
Proof.
  intros H L. apply shared_derivable.
  - apply (shared_agree _ _ _ _ _ H). intros x ?. unfold used. now compare.
  - intros x B. unfold used. compare; [easy | apply L].
Qed.

(** Two variables of Γ are identified by r only if both are below n. *)
Definition merges_below (n : nat) (r : nat -> nat) (t : sterm) (C : context) : Prop :=
  forall x y A,
    occurs x t -> occurs y t -> C x = In_Gamma A -> r x = r y -> x = y \/ x < n /\ y < n.

(** It is enough to treat the renamings that keep the variables of Γ apart. Any other is reached by
    (Cntr), for one variable at a time. *)
Lemma by_contraction d C t A :
  (forall r C', respects r t C C' -> merges_below 0 r t C -> linear C' (ren r t) ->
                derivable d C' (ren r t) A) ->
  shared d C t A.
Proof.
  intros Base. destruct (variables_bounded t) as [n Bound].
  enough (H : forall r C', respects r t C C' -> merges_below n r t C -> linear C' (ren r t) ->
                           derivable d C' (ren r t) A)
    by (intros r C' R; apply H; auto; intros x y ? ? ? _ _; auto).
  clear Bound. induction n as [|n IH]; [easy|]. intros r C' R M L.
  assert ((exists B, occurs n t /\ C n = In_Gamma B) \/ forall B, occurs n t -> C n <> In_Gamma B)
    as [(B & Hn & HB)|Other].
  { destruct (Nat.eq_dec (occ n t) 0); [now right|]. destruct (C n); eauto; now right. }
  - pose (apart x := if x =? n then 0 else if r x =? r n then 1 else S (S (r x))).
    pose (C1 y := if y =? r n then Absent else C' y).
    destruct (IH apart (In_Gamma B .: In_Gamma B .: C1)) as (d' & ? & D).
    + intros x Hx. unfold apart, C1. compare; subst; simpl; compare; try easy; [|now apply R].
      rewrite <- HB, <- (R x), <- (R n); congruence.
    + intros x y B' Hx Hy Bx. specialize (M x y B' Hx Hy Bx). unfold apart. compare; lia.
    + intros [|[|y]] B'; try easy. unfold C1. simpl. compare; [easy|]. intros Hy%L. rewrite <- Hy.
      rewrite !occ_ren. apply weight_le. intros x _. unfold apart. cbn [occ]. compare; lia.
    + exists d'. split; auto.
      replace (ren r t) with (sub (SVar (r n) .: SVar (r n) .: SVar) (ren apart t)).
      * rewrite (erase_sub _ _ (Var (r n) .: Var (r n) .: Var)) by now intros [|[|]].
        apply (Cntr _ _ _ _ _ _ _ D). intros y. unfold joins, C1, single. compare; auto.
        subst. rewrite R; auto.
      * erewrite (ren_as_sub _ r) by reflexivity. apply sub_ren.
        intros x. unfold apart. compare; simpl; congruence.
  - apply IH; auto. intros x y B Hx Hy Bx E.
    assert (x <> n) by (intros ->; now apply (Other B)).
    assert (y <> n).
    { intros ->. apply (Other B); auto. rewrite <- Bx, <- (R x), <- (R n); congruence. }
    specialize (M x y B Hx Hy Bx E). lia.
Qed.

(** No variable of Γ is in both. *)
Definition apart (C : context) (t u : sterm) : Prop :=
  forall x A, C x = In_Gamma A -> occ x t = 0 \/ occ x u = 0.

Definition disjoint (t u : sterm) : Prop := forall x, occ x t = 0 \/ occ x u = 0.

Lemma disjoint_apart r whole C C' t u :
  disjoint t u -> (forall x, occurs x t \/ occurs x u -> occurs x whole) ->
  respects r whole C C' -> merges_below 0 r whole C -> apart C' (ren r t) (ren r u).
Proof.
  intros D Part R M y A Hy.
  enough (~ (occurs y (ren r t) /\ occurs y (ren r u))) by lia.
  intros [(x & Hx & ->)%occurs_ren (x' & Hx' & E)%occurs_ren]. rewrite R in Hy by auto.
  destruct (M x x' A) as [<-|]; auto; specialize (D x); lia.
Qed.

Lemma shared_part d C C' r whole t A :
  shared d C t A -> respects r whole C C' -> (forall x, occurs x t -> occurs x whole) ->
  shared d C' (ren r t) A.
Proof. intros H R Part. apply (shared_ren _ _ _ _ _ _ H). intros x ?. auto. Qed.

Lemma linear_part C whole t : linear C whole -> (forall x, occ x t <= occ x whole) -> linear C t.
Proof. intros L Part x A H%L. now rewrite Part. Qed.

Lemma join_used a C t u :
  apart C t u -> linear C (SApp a t u) -> join (used (SApp a t u) C) (used t C) (used u C).
Proof.
  intros Apart L x. specialize (Apart x). specialize (L x). unfold joins, used. cbn [occ] in *.
  destruct (C x) as [|A|A]; try specialize (Apart A eq_refl); try specialize (L A eq_refl);
    compare; auto; lia.
Qed.

Lemma shared_var d C x A : C x = In_Delta A -> shared d C (SVar x) A.
Proof.
  intros E r C' R _. apply derivable_weaken with (single (r x) (In_Delta A)).
  - exists 0. split; [lia | constructor].
  - intros y. unfold single. compare; auto. subst. rewrite R; auto. now apply occurs_var.
Qed.

Lemma shared_bool d C b : shared d C (SBool b) Bool.
Proof.
  intros r C' _ _. apply derivable_weaken with empty; [|now left].
  exists 0. split; [lia | destruct b; constructor].
Qed.

Lemma shared_lam d C k bang t A B :
  shared d (declared bang A .: C) t B -> (bang = false -> occ 0 t <= 1) ->
  shared d C (SLam k bang t) (arrow bang A B).
Proof.
  intros H Once r C' R L. destruct (H (lift r) (declared bang A .: C')) as (d' & ? & D).
  - intros [|x]; simpl; auto.
  - intros [|x]; [|apply L]. destruct bang; [easy|]. intros. rewrite occ_lift. auto.
  - exists d'. split; auto. destruct bang; now constructor.
Qed.

Lemma shared_linear d C t u A B :
  shared d C t (A ⊸ B) -> shared d C u A -> disjoint t u -> shared d C (SApp false t u) B.
Proof.
  intros Ht Hu D. apply by_contraction. intros r C' R M L.
  destruct (derivable_used d C' (ren r t) (A ⊸ B)) as (d1 & ? & D1),
      (derivable_used d C' (ren r u) A) as (d2 & ? & D2);
    try (eapply shared_part + eapply linear_part); eauto; try (simpl; intros; lia).
  eapply derivable_weaken; [|apply (used_included (ren r (SApp false t u)))].
  exists (max d1 d2). split; [lia|]. apply (Lolli_e _ _ _ _ _ _ _ _ _ D1 D2), join_used; auto.
  eapply disjoint_apart; eauto. simpl. lia.
Qed.

(** An argument of (⇒ e), as a term of the context outside its box. *)
Definition boxed (d : nat) (C : context) (u : sterm) (A : type) : Prop :=
  exists z Z, shared d (fun _ => In_Delta Z) u A /\ occ z u <= 1 /\
    forall x, occurs x u -> x = z /\ C x = In_Gamma Z.

Lemma boxed_ren d C u A r C' : boxed d C u A -> respects r u C C' -> boxed d C' (ren r u) A.
Proof.
  intros (z & Z & H & Once & Hz) R. exists (r z), Z. split; [|split].
  - now apply (shared_ren _ _ _ _ _ _ H).
  - rewrite (occ_ren_le _ _ _ z); auto. now intros x []%Hz.
  - intros ? (x & Hx & ->)%occurs_ren. rewrite R by easy. now destruct (Hz x Hx) as [-> ?].
Qed.

Lemma shared_bang d C t u A B :
  shared (S d) C t (A ⇒ B) -> boxed d C u A -> disjoint t u -> shared (S d) C (SApp true t u) B.
Proof.
  intros Ht Hu D. apply by_contraction. intros r C' R M L.
  destruct (derivable_used (S d) C' (ren r t) (A ⇒ B)) as (d1 & ? & D1);
    try (eapply shared_part + eapply linear_part); eauto; try (simpl; intros; lia).
  assert (Apart : apart C' (ren r t) (ren r u)) by (eapply disjoint_apart; eauto; simpl; lia).
  destruct (boxed_ren _ _ _ _ r C' Hu) as (z & Z & Su & Once & Hz);
    [intros x ?; apply R; simpl; lia|].
  assert (Du : derivable d (used (ren r u) (fun _ => In_Delta Z)) (ren r u) A).
  { apply derivable_used; auto. intros x _ _. specialize (Hz x).
    destruct (Nat.eq_dec x z); subst; lia. }
  destruct (Nat.eq_dec (occ z (ren r u)) 0) as [Closed|Open].
  - apply (derivable_weaken _ empty) in Du as (d2 & ? & D2).
    + eapply derivable_weaken; [|apply (used_included (ren r t))].
      exists (max d1 (S d2)). split; [lia|]. apply (Implies_e_closed _ _ _ _ _ _ _ D1 D2).
    + intros x. unfold used. compare; auto. destruct (Hz x); congruence.
  - apply (derivable_weaken _ (single z (In_Delta Z))) in Du as (d2 & ? & D2).
    + eapply derivable_weaken; [|apply (used_included (ren r (SApp true t u)))].
      exists (max d1 (S d2)). split; [lia|]. apply (Implies_e _ _ _ _ _ _ _ _ _ _ D1 D2).
      intros x. replace (single z (In_Gamma Z) x) with (used (ren r u) C' x);
        [now apply join_used|].
      unfold used, single. compare; subst; try easy; now destruct (Hz _ ltac:(eassumption)).
    + intros x. unfold used, single. compare; auto. now destruct (Hz x).
Qed.

Lemma shared_if d C t u v n A :
  shared d C t (paras n Bool) -> shared d C u A -> shared d C v A -> shared d C (SIf t u v) A.
Proof.
  intros Ht Hu Hv r C' R L.
  destruct (Ht r C') as (d0 & ? & D0), (Hu r C') as (d1 & ? & D1), (Hv r C') as (d2 & ? & D2);
    try (intros x ?; apply R; simpl; lia); try (apply (linear_part _ _ _ L); simpl; lia).
  exists (max d0 (max d1 d2)). split; [lia|]. now apply (B_e _ _ _ _ _ _ _ _ _ D0 D1 D2).
Qed.

Lemma shared_general d C t A : shared d (under_all C) t A -> shared d C t (All A).
Proof.
  intros H r C' R L. destruct (H r (under_all C')) as (d' & ? & D); unfold under_all.
  - intros x Hx. now rewrite R.
  - intros x B. specialize (L x). destruct (C' x); [easy.. | eauto].
  - exists d'. split; auto using All_i.
Qed.

Lemma shared_instance d C t A B : shared d C t (All A) -> shared d C t (instance A B).
Proof. intros H r C' R L. destruct (H r C' R L) as (d' & ? & ?). exists d'. auto using All_e. Qed.

(** The context inside a box. *)
Definition entered (a : assumption) : assumption :=
  match a with In_Gamma A | In_Delta (§ A) => In_Delta A | _ => Absent end.

Lemma shared_box d C t A :
  shared d (fun x => entered (C x)) t A -> (forall x, occ x t <= 1) -> shared (S d) C t (§ A).
Proof.
  intros H Once. apply by_contraction. intros r C' R M L.
  destruct (H r (fun y => entered (C' y))) as (d' & ? & D).
  - intros x Hx. now rewrite R.
  - intros y B. destruct (C' y) eqn:E; [easy | intros _ | eauto].
    destruct (Nat.eq_dec (occ y (ren r t)) 0) as [|(x & Hx & ->)%occurs_ren]; [lia|].
    rewrite (occ_ren_le _ _ _ x); auto. rewrite R in E by easy.
    intros x' Hx' ?. destruct (M x x' _ Hx Hx' E); auto; lia.
  - apply derivable_weaken
      with (fun y => match entered (C' y) with Absent => Absent | _ => C' y end).
    + exists (S d'). split; [lia|]. apply (Para_i _ _ _ _ _ D).
      intros y. destruct (C' y) as [| |[]]; constructor.
    + intros y. destruct (entered (C' y)); auto.
Qed.

(** The one place that needs (§ e∗): r may identify a linear variable of u with one of t. *)
Lemma shared_let d C t u A B :
  shared d C u (§ A) -> shared d (In_Delta (§ A) .: C) t B -> occ 0 t = 1 ->
  disjoint (SLam 0 false t) u -> shared d C (sput t u) B.
Proof.
  assert (Left : forall t u x, occ x (SLam 0 false t) <= occ x (sput t u)).
  { intros t' u' x. simpl. rewrite occ_sub, (occ_uses t'). apply weight_le.
    intros [] _; simpl; lia. }
  assert (Right : forall t u x, occurs 0 t -> occ x u <= occ x (sput t u)).
  { intros t' u' x H. rewrite occ_sub.
    apply (weight_var _ _ _ (fun y => occ x ((u' .: SVar) y)) 0 H). }
  intros Hu Ht Once D. apply by_contraction. intros r C' R M L. rewrite ren_sput in *.
  set (t' := ren (lift r) t) in *. set (u' := ren r u) in *.
  assert (Once' : occurs 0 t') by (apply occurs_ren; exists 0; split; [lia | easy]).
  assert (Part : forall x, occurs x (SLam 0 false t) \/ occurs x u -> occurs x (sput t u))
    by (intros x; specialize (Left t u x); specialize (Right t u x); lia).
  pose proof (disjoint_apart _ _ _ _ _ _ D Part R M : apart C' (SLam 0 false t') u') as Apart.
  destruct (derivable_used d C' u' (§ A)) as (d1 & ? & D1); eauto using shared_part, linear_part.
  destruct (Ht (lift r) (In_Delta (§ A) .: used (SLam 0 false t') C')) as (d2 & ? & D2).
  - intros [|x] Hx; [easy|]. unfold used. simpl. compare; auto.
    enough (occurs (S (r x)) t') by easy. apply occurs_ren. now exists (S x).
  - intros [|x] B'; [intros _; rewrite occ_lift; lia|]. unfold used. simpl.
    compare; [easy|]. intros Hx%L. rewrite <- Hx. apply Left.
  - eapply derivable_weaken; [|apply (used_included (SApp false (SLam 0 false t') u'))].
    exists (max d1 d2). split; [lia|]. rewrite erase_sput.
    apply (Para_e_star _ _ _ _ _ _ _ _ _ D1 D2).
    intros x. fold t'. rewrite <- erase_sput, no_erase. specialize (Apart x). specialize (L x).
    unfold joins, used. cbn [occ] in *.
    destruct (C' x) as [|Z|Z]; try specialize (Apart Z eq_refl); compare; try lia; eauto 7.
Qed.
